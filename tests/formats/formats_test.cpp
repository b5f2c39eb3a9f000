// The files in this folder stand for those that users keep. Add to them, but never change them.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "cli/support/expectations.hpp"
#include "ledger/reader.hpp"
#include "options/config.hpp"
#include "program/commands.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

const std::string folder = TDUCB_SOURCE_DIR "/tests/formats/";

std::string row_of(const LedgerJob& job, std::size_t bid) {
  const auto& [number, auction, outcome, ids, tasks] = exact(job.record);
  std::string row = fmt::format("{}: {} [{}]", job.lines[bid], job.workers[bid], ids[bid]);
  for (const auto* values :
       {&auction.bids, &auction.capacities, &outcome.allocation, &outcome.payments}) {
    row += ' ' + exact_text((*values)[bid]);
  }
  if (const auto& task = tasks[bid]) {
    row += " took " + exact_text(task->duration);
    row += task->failed_at ? " failed " + exact_text(*task->failed_at) : "";
  }
  return row + '\n';
}

TEST(Formats, Ledger1OpensWhole) {
  Input input(folder + "ledger-1.csv");
  LedgerReader ledger(input, {.ceiling = 100, .with_history = true, .with_tasks = true});
  std::string read;
  for (LedgerJob job; ledger.next(job);) {
    read += fmt::format("job {} buys {} up to {}\n", job.name,
                        exact_text(job.record.auction.demand.exact()),
                        exact_text(job.record.auction.ceiling.exact()));
    for (std::size_t bid = 0; bid < job.lines.size(); ++bid) {
      read += row_of(job, bid);
    }
  }
  EXPECT_EQ(read, R"(job 1 buys 1 up to 100
2: ann [2] 10 0.5 0.5 25 took 24.5
3: Bob, "the builder" [1] 20 0.5 0.5 25 took 30 failed 0.05
4: =cyd [0] 50 0.5 0 0
job 2 buys 2 up to 80
5: ann [2] 12.5 1/3 1/3 80/3 took 16
6: Zoë [3] 15 1 1 80
job 3 buys 1 up to 100
8: ann [2] 10 0.30000000000000004 0.30000000000000004 6.000000000000001
9: =cyd [0] 20 2 0.7 70
)");
  EXPECT_TRUE(testing::ended(
      testing::Sandbox().tducb({"audit", folder + "ledger-1.csv", "--ceiling", "100"}), 0, "pass"));
}

TEST(Formats, Config1OpensWhole) {
  const std::vector<Command> commands = all_commands();
  const auto options_of = [&](const std::string& command) {
    std::string options;
    for (const auto& [name, argument] :
         parse_config(testing::read_file(folder + "config-1.toml"), "config-1.toml", commands,
                      *std::ranges::find(commands, command, &Command::name))) {
      options += name + ' ' + joined(argument.values) + "; ";
    }
    return options;
  };
  EXPECT_EQ(options_of("clear"),
            "append true; ceiling 100; column bid=Price EUR; demand 4/3; floor 0.1; "
            "history ledger.csv; mechanism td-ucb; mjct-max 1000.5; ");
  EXPECT_EQ(options_of("audit"),
            "ceiling 2e3; column job=Round, payment=Paid; demand 4/3; floor 0.1; "
            "mechanism td-ucb; mjct-max 1000.5; payment-tolerance 0.005; ");
}

}  // namespace
}  // namespace tducb::cli
