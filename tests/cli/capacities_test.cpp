// Capacities that differ from the learner's: cut, or learnt from outcomes that came late.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"
#include "cli/support/task_ledger.hpp"
#include "support/chance.hpp"
#include "text.hpp"

namespace tducb::testing {
namespace {

TEST(Capacities, ACutIsAWarningAndRoundingIsNot) {
  const Sandbox sandbox;
  const auto audit = [&](const std::string& rows, const std::string& options) {
    return sandbox.shell("tducb audit - --strict" + fixed_halves + options,
                         "job,worker,bid,capacity,allocation,payment,duration\n" + rows);
  };
  const std::string cut =
      "1,ann,10,0.01,0.01,0.5,1\n1,bob,20,0.5,0.5,49.5,50\n1,cyd,50,0.5,0.49,49,49\n";
  EXPECT_TRUE(ended(audit(cut, "--format json"), 1,
                    "of \\\"ann\\\" is well below what the learner allows in 1 row"));
  EXPECT_TRUE(ended(audit(cut, "--format json"), 1, "it is cut by 98%, from 0.5 to 0.01"));
  EXPECT_THAT(audit(cut, "").out, ::testing::Not(::testing::HasSubstr("That is safe")));
  EXPECT_TRUE(ended(audit("1,ann,10,0.499999,0.499999,49.9999,50\n", ""), 0, "That is safe"));
  EXPECT_TRUE(ended(audit("1,ann,10,1/3,1/3,100/3,33\n", "--tasks 3"), 0, "pass"));
  EXPECT_TRUE(
      ended(audit("1,ann,10,1,1,100,99\n1,bob,20,0.5,0,0,\n", "--deadline 900 --format json"), 1,
            "1 row, which moves work to its rivals; in job \\\"1\\\", on line 3"));
}

/// Runs 200 jobs through `clear --append`, and enters each duration `delay` jobs late.
void run_with_late_entries(const Sandbox& sandbox, std::size_t delay) {
  sandbox.write("bids.csv", "worker,bid\nann,10\nbob,20\ncyd,50\n");
  sandbox.write("a.toml",
                "ceiling = 100\ndeadline = 30\nmjct-min = 20\nmjct-max = 60\nmttf-min = 1e4\n"
                "mttf-max = 1e4\nlearner = 'sequential'\n");
  Chance chance(1);
  for (std::size_t job = 1; job <= 200; ++job) {
    ASSERT_EQ(sandbox
                  .tducb({"clear", "bids.csv", "--config", "a.toml", "--history", "ledger.csv",
                          "--append", "--fractions", "round"})
                  .status,
              0);
    const std::string before = sandbox.read("ledger.csv");
    std::string after;
    for (const std::string_view row : cli::split(cli::trimmed(before), '\n')) {
      const std::vector<std::string_view> cells = cli::split(row, ',');
      if (job > delay && cells[0] == std::to_string(job - delay) && cells[4] != "0") {
        after += fmt::format("{}{:.2f},\n", row.substr(0, row.size() - 1),
                             std::stod(std::string(cells[4])) * chance.log_normal(30, 0.25));
      } else {
        (after += row) += '\n';
      }
    }
    sandbox.write("ledger.csv", after);
  }
}

TEST(Capacities, OutcomesEnteredLateAreALikelyCauseThatExcusesNoInflation) {
  for (const std::size_t delay : {1, 3}) {
    const Sandbox sandbox;
    run_with_late_entries(sandbox, delay);
    const auto audit = [&](const std::string& options) {
      return sandbox.shell("tducb audit ledger.csv --config a.toml --format json " + options);
    };
    const nlohmann::json late = nlohmann::json::parse(audit("").out);
    const std::string advice = "--outcome-delay " + std::to_string(delay);
    EXPECT_EQ(late["verdict"], "violation");
    ASSERT_EQ(late["likely_cause"]["options"], advice);
    EXPECT_TRUE(ended(audit("--strict " + advice), 0, "pass"));
    ASSERT_EQ(sandbox.shell("sed -i 's/^150,cyd,50,0.5,/150,cyd,50,0.501,/' ledger.csv").status, 0);
    EXPECT_TRUE(ended(audit(""), 1, "\"likely_cause\": null"));
    EXPECT_TRUE(
        ended(audit(advice), 1, "\"worker\": \"cyd\", \"line\": 451, \"law\": \"pessimism\""));
  }
}

}  // namespace
}  // namespace tducb::testing
