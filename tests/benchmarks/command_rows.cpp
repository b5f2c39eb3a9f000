// The tducb command, from start to exit.
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "child.hpp"
#include "comparison.hpp"

namespace tducb::bench {
namespace {

Usage verify(int processes) {
  return run_tducb({"verify", "--seed", "1", "--cases", "4000", "--processes",
                    std::to_string(processes), "--format", "json"},
                   Output::kept);
}

}  // namespace

void add_command_rows() {
  add_row("tducb verify on two processes / on one", 3, [](benchmark::State& state) {
    compare(state, {Target::Kind::times_as_fast, 1.8}, [] {
      return Times{verify(2).wall_seconds, verify(1).wall_seconds};
    });
  });
  add_row("tducb verify, one process, default laws", 1, [](benchmark::State& state) {
    while (state.KeepRunning()) {
      const Usage verified = verify(1);
      const double auctions = nlohmann::json::parse(verified.output).at("queries");
      const double rate = auctions / verified.processor_seconds;
      state.counters["auctions_per_second"] = rate;
      state.SetLabel(fmt::format("{:>10.0f} auctions answered a second", rate));
    }
  });
}

}  // namespace tducb::bench
