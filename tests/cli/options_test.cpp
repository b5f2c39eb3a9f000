// The command line, config files, and the care taken with output.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"
#include "io/output_file.hpp"
#include "io/records.hpp"
#include "options/command.hpp"
#include "program/commands.hpp"

namespace tducb::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class Program : public ::testing::Test {
 protected:
  Program() { sandbox.write("bids.csv", "worker,bid,capacity\na,0.05,1\n"); }

  Finished clear(const std::string& options) {
    return sandbox.shell("tducb clear bids.csv " + options);
  }

  Finished configured(std::string_view config, const std::string& options = "") {
    sandbox.write("a.toml", config);
    return clear("--config a.toml --format json " + options);
  }

  Sandbox sandbox;
};

TEST_F(Program, HasAVersionAndHelpWithExamples) {
  EXPECT_TRUE(ended(sandbox.tducb({"--version"}), 0, "tducb "));
  for (const cli::Command& command : cli::all_commands()) {
    EXPECT_TRUE(ended(sandbox.tducb({"--help"}), 0, command.summary));
    EXPECT_TRUE(ended(sandbox.tducb({command.name, "--help"}), 0, "Examples:\n  # "));
  }
}

TEST_F(Program, NamesTheOptionAtFault) {
  EXPECT_TRUE(refused(sandbox.tducb({}), "no command"));
  EXPECT_TRUE(refused(sandbox.tducb({"claer"}), "\"claer\" is not a command"));
  EXPECT_TRUE(refused(sandbox.tducb({"clear"}), "BIDS.csv is required"));
  EXPECT_TRUE(refused(clear(""), "--ceiling is required"));
  EXPECT_TRUE(refused(clear("--ceiling 1,5"), "--ceiling: \"1,5\" is not a number"));
  EXPECT_TRUE(refused(clear("--ceiling 1 --ceiling 2"), "--ceiling: takes one value"));
  EXPECT_TRUE(refused(clear("--ceiling 1 --floor 2"), "--floor: 2 is above --ceiling 1"));
  EXPECT_TRUE(refused(clear("--ceiling 1 --demand -1"), "--demand: \"-1\" must be above 0"));
  EXPECT_TRUE(refused(clear("--ceiling 1 --tasks 1.5"), "--tasks: \"1.5\" is not a whole number"));
  EXPECT_TRUE(refused(clear("--ceiling 1 --engine slow"), "not one of exact, fast"));
  EXPECT_TRUE(refused(clear("--ceiling 1 --encoding klingon"), "--encoding: \"klingon\""));
  EXPECT_TRUE(refused(clear("--ceiling 1 --column price=x"), "--column: \"price\""));
  EXPECT_TRUE(refused(clear("--ceiling 1 --celing 1"), "--celing"));
  EXPECT_TRUE(refused(clear("--ceiling 1 other.csv"), "other.csv"));
}

TEST_F(Program, ReadsConfigNumbersExactly) {
  EXPECT_TRUE(ended(configured("ceiling = 0.1"), 0, R"("total_payment": "1/10")"));
  EXPECT_TRUE(ended(configured("ceiling = '1/3'"), 0, R"("total_payment": "1/3")"));
  EXPECT_TRUE(
      ended(configured("\ufeffclear = {explain = 'é€', ceiling = 1.000_000_000_000_000_01}"), 0,
            R"("ceiling": "100000000000000001/100000000000000000")"));
}

TEST_F(Program, PrefersTheCommandLineAndThenTheCommandsTable) {
  const std::string_view config =
      "ceiling = 1\nshare-tolerance = 0\n[clear]\nceiling = 2\n[audit]\nceiling = 3";
  EXPECT_TRUE(ended(configured(config), 0, R"("ceiling": "2")"));
  EXPECT_TRUE(ended(configured(config, "--ceiling 4"), 0, R"("ceiling": "4")"));
}

TEST_F(Program, GivesThePlaceOfAFaultInTheConfig) {
  EXPECT_TRUE(refused(configured("\nceling = 1"), "a.toml:2:1: \"celing\" is not an option"));
  EXPECT_TRUE(refused(configured("mjct_min = 1"), "write mjct-min"));
  EXPECT_TRUE(refused(configured("[audit]\nappend = true"), "is not an option of audit"));
  EXPECT_TRUE(refused(configured("ceiling = inf"), "a.toml:1:11: ceiling: \"inf\" is not"));
  EXPECT_TRUE(refused(configured("ceiling = true"), "a.toml:1:11: ceiling must be a number"));
  EXPECT_TRUE(refused(configured("ceiling = [1, 2]"), "takes one value"));
  EXPECT_TRUE(refused(configured("append = 'no'"), "append must be true or false"));
  EXPECT_TRUE(refused(configured("ceiling = 1,5"), "a.toml:1:12"));
  EXPECT_TRUE(refused(configured(std::string(100'000, '\n')), "larger than the limit"));
}

TEST_F(Program, NeverWritesOverItsInput) {
  const std::string before = sandbox.read("bids.csv");
  EXPECT_TRUE(refused(clear("--ceiling 1 --report ./bids.csv"), "would overwrite"));
  EXPECT_TRUE(refused(sandbox.shell("ln -s bids.csv link; tducb clear - --ceiling 1 --report link "
                                    "<bids.csv"),
                      "would overwrite"));
  EXPECT_EQ(sandbox.read("bids.csv"), before);
}

TEST_F(Program, ReportsAFailedWrite) {
  EXPECT_TRUE(refused(clear("--ceiling 1 >/dev/full"), "standard output: cannot write"));
  EXPECT_TRUE(refused(clear("--ceiling 1 --report no/such.html"), "no/such.html: cannot write"));
  sandbox.write("old.html", "old");
  EXPECT_TRUE(
      refused(sandbox.shell("ulimit -f 1; tducb clear bids.csv --ceiling 1 --report old.html"),
              "old.html: cannot write"));
  EXPECT_EQ(sandbox.read("old.html"), "old");
  EXPECT_THAT(sandbox.files(), ElementsAre("bids.csv", "old.html"));
}

TEST_F(Program, IsInconclusiveWhenInterrupted) {
  // The pipe opens only once the command is running, and its end comes only after the signal.
  const Finished run = sandbox.shell(
      "mkfifo pipe; tducb audit pipe & exec 3>pipe; kill -TERM $!; exec 3>&-; wait $!");
  EXPECT_EQ(run.status, 3) << run;
  EXPECT_THAT(run.err, HasSubstr("interrupted"));
}

TEST_F(Program, KeepsTheLinkAndPermissionsOfAFileItReplaces) {
  ASSERT_EQ(sandbox.shell("echo old >real; chmod 640 real; ln -s real link").status, 0);
  cli::write_file(sandbox.path("link"), "new");
  EXPECT_EQ(sandbox.shell("readlink link; stat -c %a real; cat real").out, "real\n640\nnew");
}

TEST(RecordSorter, MergesRunsThatSpilledToDisk) {
  cli::RecordSorter sorter(100'000);
  std::vector<std::string> records{"", std::string(200'000, '5')};
  for (unsigned count = 0; count < 30'000; ++count) {
    records.push_back(std::to_string(count * 2654435761U) + std::string(count % 150, '\xff'));
  }
  for (const std::string& record : records) {
    sorter.add(record);
  }
  std::ranges::sort(records);
  for (int pass = 0; pass < 2; ++pass) {
    sorter.start_reading();
    for (const std::string& record : records) {
      ASSERT_EQ(sorter.next(), record);
    }
    EXPECT_EQ(sorter.next(), std::nullopt);
  }
}

}  // namespace
}  // namespace tducb::testing
