// Exact clearing, and the command that checks laws with it.
#include <fmt/core.h>

#include <chrono>
#include <cstdio>
#include <nlohmann/json.hpp>
#include <random>

#include "comparison.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::bench {
namespace {

double time_exact_clearing(std::int64_t workers, std::mt19937_64& random) {
  std::uniform_int_distribution<std::int64_t> cents(1000, 10'000);
  reference::Auction auction{.demand = workers * 55 / 2, .ceiling = 100};
  for (std::int64_t worker = 0; worker < workers; ++worker) {
    auction.bids.push_back(reference::fraction(cents(random), 100));
    auction.capacities.push_back(reference::fraction(cents(random), 100));
  }
  return seconds_for([&] { benchmark::DoNotOptimize(reference::clear_quickly(auction)); });
}

struct Verified {
  double seconds;  ///< On the wall.
  double misreport_checks;
};

Verified verify(int processes) {
  const std::string command = fmt::format(
      "'{}' verify --seed 1 --cases 10000 --processes {} --format json", TDUCB_COMMAND, processes);
  const auto start = std::chrono::steady_clock::now();
  std::FILE* const pipe = popen(command.c_str(), "r");
  if (pipe == nullptr) {
    throw std::runtime_error("cannot start " + command);
  }
  const auto result = nlohmann::json::parse(pipe, nullptr, false);
  if (pclose(pipe) != 0) {
    throw std::runtime_error(command + " did not pass");
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  for (const nlohmann::json& law : result.at("properties")) {
    if (law.at("name") == "dsic") {
      return {elapsed.count(), law.at("checks")};
    }
  }
  throw std::runtime_error(command + " did not check dsic");
}

}  // namespace

void add_exact_rows() {
  add_row("exact clearing, 10^5 two-decimal offers / 10^4", 15, [](benchmark::State& state) {
    std::mt19937_64 random(1);
    compare(state, {Target::Kind::times_as_slow, 15}, [&] {
      return Times{time_exact_clearing(100'000, random), time_exact_clearing(10'000, random)};
    });
  });
  add_row("tducb verify on two processes / on one", 3, [](benchmark::State& state) {
    compare(state, {Target::Kind::times_as_fast, 1.8}, [] {
      return Times{verify(2).seconds, verify(1).seconds};
    });
  });
  add_row("exact misreport checks, one process, all six laws on", 1, [](benchmark::State& state) {
    while (state.KeepRunning()) {
      const auto [seconds, checks] = verify(1);
      state.counters["checks_per_second"] = checks / seconds;
      state.SetLabel(fmt::format("{:>10.0f} a second", checks / seconds));
    }
  });
}

}  // namespace tducb::bench
