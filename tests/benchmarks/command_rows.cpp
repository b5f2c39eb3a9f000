// The tducb command, from start to exit.
#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <stdexcept>

#include "child.hpp"
#include "comparison.hpp"
#include "offers_file.hpp"

namespace tducb::bench {
namespace {

Usage verify(int processes) {
  return run_tducb({"verify", "--seed", "1", "--cases", "4000", "--processes",
                    std::to_string(processes), "--format", "json"},
                   Output::kept);
}

double time_reading(const OffersFile& spoilt, const std::string& engine) {
  const Usage refused = run_tducb(spoilt.clear_arguments(engine), Output::discarded, 2);
  if (refused.output.find(":1000002:") == std::string::npos) {
    throw std::runtime_error("tducb clear stopped before the last line: " + refused.output);
  }
  return refused.processor_seconds;
}

// Reading limits the command if it takes at least half of the time.
void add_clear_row(const std::string& engine) {
  add_row("tducb clear, 10^6 rows, " + engine + " / reading them", 5, [=](benchmark::State& state) {
    const OffersFile file;
    const OffersFile spoilt;
    spoilt.repeat_a_name_at_the_end();
    compare(state, {Target::Kind::times_as_slow, 2}, [&] {
      return Times{run_tducb(file.clear_arguments(engine), Output::discarded).processor_seconds,
                   time_reading(spoilt, engine)};
    });
  });
}

}  // namespace

void add_command_rows() {
  add_clear_row("fast");
  add_clear_row("exact");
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
