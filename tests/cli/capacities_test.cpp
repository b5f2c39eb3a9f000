// Capacities that differ from the learner's: cut, or learnt from outcomes that came late.
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"
#include "cli/support/task_ledger.hpp"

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

}  // namespace
}  // namespace tducb::testing
