// Times that vary more than --sigma allows, in a crew whose workers have few tasks each.
#include <gmock/gmock.h>

#include "cli/support/sandbox.hpp"
#include "cli/support/task_ledger.hpp"
#include "support/chance.hpp"

namespace tducb::testing {
namespace {

TEST(CrewShape, IsGivenIfItIsAboveSigmaThoughNoWorkerAloneShowsIt) {
  const Sandbox sandbox;
  sandbox.write("bids.csv", "worker,bid\nw1,10\n");
  const auto warnings_at = [&](double shape) {
    Chance chance(1);
    std::string log = "worker,duration\n";
    for (int task = 0; task < 1200; ++task) {
      const int worker = task % 150;  // Their means differ far more than their own times do.
      log += fmt::format("w{},{:.2f}\n", worker, chance.log_normal(10 + 3 * worker, shape));
    }
    const Finished run = sandbox.shell(
        "tducb clear bids.csv --history - --ceiling 100 --mjct-min 10 --mjct-max 500 --sigma 0.25 "
        "--format json",
        log);
    return warnings_of(nlohmann::json::parse(run.out), "sigma");
  };
  EXPECT_TRUE(warnings_at(0.25).empty());
  EXPECT_THAT(warnings_at(0.6).at(0)["message"].get<std::string>(),
              ::testing::ContainsRegex("1,200 tasks of all workers.* shape of 0.(58|59|6|61|62),"));
}

}  // namespace
}  // namespace tducb::testing
