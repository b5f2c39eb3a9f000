#include "laws/words.hpp"
#include "released/bridge.hpp"
#include "search/case.hpp"

namespace tducb::checker {
namespace {

void sweep_monotonicity(Case& examined, const Law& law, const Sweep& sweep) {
  examined.count(law, sweep.probes.size() * (sweep.probes.size() - 1) / 2);
  const auto rise = properties::largest_rise(sweep.probes);
  if (rise && rise->excess > examined.allowance.share) {
    examined.suspect(law, sweep.witness(*rise));
  }
}

Measure measure_monotonicity(const Answered& seen) {
  const std::size_t bidder = seen.witness.liars.front();
  std::pair<Probe, Probe> probes = probes_in(seen);
  if (probes.second.bid < probes.first.bid) {
    std::swap(probes.first, probes.second);
  }
  return {probes.first.bid < probes.second.bid ? probes.second.share - probes.first.share : 0,
          seen.allowance.share,
          {bidder},
          [=] { return explain_rise(bidder, probes.first, probes.second); }};
}

}  // namespace

Law monotonicity() {
  return {.name = "monotonicity",
          .statement = "A higher bid never wins a larger share.",
          .counts_money = false,
          .on_sweep = sweep_monotonicity,
          .measure = measure_monotonicity,
          .is_lie = is_one_price_lie};
}

}  // namespace tducb::checker
