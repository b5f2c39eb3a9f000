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

}  // namespace

void add_exact_rows() {
  add_row("exact clearing, 10^5 two-decimal offers / 10^4", 15, [](benchmark::State& state) {
    std::mt19937_64 random(1);
    compare(state, {Target::Kind::times_as_slow, 15}, [&] {
      return Times{time_exact_clearing(100'000, random), time_exact_clearing(10'000, random)};
    });
  });
}

}  // namespace tducb::bench
