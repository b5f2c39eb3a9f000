// The theorem rounded_ir, held to the numbers that `clear --engine fast` writes.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "cli/support/expectations.hpp"
#include "tducb/reference/number.hpp"
#include "text.hpp"

namespace tducb::testing {
namespace {

/// How many winners in the CSV of a result are paid less than their bid, read exactly.
int underpaid_winners(const Finished& run) {
  EXPECT_TRUE(ended(run, 0, "worker,bid,capacity,allocation,payment"));
  const std::vector<std::string_view> lines = cli::split(cli::trimmed(run.out), '\n');
  int underpaid = 0;
  for (std::size_t line = 1; line < lines.size(); ++line) {
    const std::vector<std::string_view> cells = cli::split(lines[line], ',');
    const auto cell = [&](std::size_t place) { return reference::parse_number(cells.at(place)); };
    if (cells.size() > 1) {
      underpaid += cell(4) < cell(1) * cell(3) ? 1 : 0;
    }
  }
  return underpaid;
}

TEST(RoundedIr, NoWinnerIsPaidLessThanItsBid) {
  std::mt19937_64 random(1);
  const Sandbox sandbox;
  // Sevenths are scaled to whole numbers. Numbers of 19 digits cannot be, and are rounded.
  for (const std::string tail : {"/7", ".123456789012345678"}) {
    for (const std::string rule : {"td-ucb", "sw-greedy", "uniform-price"}) {
      // Equal bids leave td-ucb no margin either.
      std::string bids = "worker,bid,capacity\n";
      for (int worker = 0; worker < 400; ++worker) {
        bids += fmt::format("{0},3{1},{2}{1}\n", worker, tail, 1 + random() % 999);
      }
      const Finished run = sandbox.shell(
          "tducb clear - --ceiling 100 --demand 20000 --engine fast --format csv --mechanism " +
              rule,
          bids);
      EXPECT_EQ(underpaid_winners(run), 0) << rule << ", numbers ending in " << tail;
    }
  }
}

TEST(RoundedIr, NorInAJobThatExplores) {
  const Sandbox sandbox;
  sandbox.write("l.csv", "job,worker,bid,capacity,allocation,payment,duration,failed_at\n");
  // The first share is 5/7, which is written as a little more.
  EXPECT_EQ(underpaid_winners(sandbox.shell(
                "tducb clear - --ceiling 7 --history l.csv --mechanism td-ucb-separated "
                "--mjct-max 70 --epsilon 0.9 --engine fast --format csv",
                "worker,bid\na,7\nb,7\n")),
            0);
}

TEST(RoundedIr, APaymentThatIsExactAsWrittenIsLeftAlone) {
  EXPECT_TRUE(ended(Sandbox().shell("tducb clear - --ceiling 9 --demand 0.1 --engine fast "
                                    "--format csv --mechanism sw-greedy",
                                    "worker,bid,capacity\na,3,0.1\n"),
                    0, "a,3,0.1,0.1,0.3\n"));
}

}  // namespace
}  // namespace tducb::testing
