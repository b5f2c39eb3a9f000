// Payments that were all rounded down are a sum that was taken, and no reason for a wider
// tolerance.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "cli/support/expectations.hpp"

namespace tducb::testing {
namespace {

/// Second prices that end in 0.2 and 0.8 of a cent in turn. Adding `tenths` of a cent before the
/// cut rounds them down (0) or to the nearest (5).
std::string paid_in_cents(int jobs, int tenths) {
  std::string ledger = "job,worker,bid,capacity,allocation,payment\n";
  for (int job = 1; job <= jobs; ++job) {
    const int price = 20'000 + 170 * job + (job % 2 == 0 ? 2 : 8);
    ledger += fmt::format("{0},ann,10,1,1,{1}e-2\n{0},bob,{2}e-3,1,0,0\n", job,
                          (price + tenths) / 10, price);
  }
  return ledger;
}

TEST(OneWayErrors, LeadWithTheSumTakenAndDrawNoAdviceOnRounding) {
  using ::testing::HasSubstr;
  using ::testing::Not;
  const Sandbox sandbox;
  for (const std::string standard :
       {"", "--subject \"python3 -S '" TDUCB_SOURCE_DIR "/docs/examples/subject.py'\""}) {
    const std::string audit = "tducb audit - --ceiling 100 " + standard;
    for (const auto& [jobs, sum] : {std::pair(12, "0.06 too little was paid, 0.012 of it within"),
                                    {200, "1 too little was paid, 0.2 of it within"}}) {
      const Finished cut =
          sandbox.shell(audit + " --payment-tolerance 0.005", paid_in_cents(jobs, 0));
      EXPECT_TRUE(ended(cut, 1, "wrong payments run"));
      EXPECT_THAT(cut.out.substr(cut.out.find('\n')),
                  ::testing::StartsWith(std::string("\n\nIn all, ") + sum));
      EXPECT_THAT(cut.out, Not(HasSubstr("-tolerance")));
    }
    for (const std::string format : {" --format json", " --format junit"}) {
      EXPECT_TRUE(ended(sandbox.shell(audit + format, paid_in_cents(12, 0)), 1,
                        "In all, 0.06 too little was paid. All 12"));
    }
    const Finished nearest = sandbox.shell(audit + " --format json", paid_in_cents(200, 5));
    EXPECT_TRUE(ended(nearest, 1, "audit again with --payment-tolerance 0.005"));
    EXPECT_THAT(nearest.out, Not(HasSubstr("In all,")));
  }
}

}  // namespace
}  // namespace tducb::testing
