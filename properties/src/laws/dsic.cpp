#include "laws/words.hpp"
#include "released/bridge.hpp"
#include "search/case.hpp"

namespace tducb::checker {
namespace {

void sweep_dsic(Case& examined, const Law& law, const Sweep& sweep) {
  examined.count(law, sweep.probes.size() * (sweep.probes.size() - 1));
  if (const auto lie = properties::best_misreport(sweep.probes)) {
    examined.note_gain(lie->excess);
    if (lie->excess > examined.allowance.gain) {
      examined.suspect(law, sweep.witness(*lie));
    }
  }
}

Measure measure_dsic(const Answered& seen) {
  const std::size_t liar = seen.witness.liars.front();
  const auto [truth, lie] = probes_in(seen);
  const Rational gain = lie.payment - truth.payment - truth.bid * (lie.share - truth.share);
  return {gain, seen.allowance.gain, {liar}, [liar, truth = truth, lie = lie, gain] {
            return explain_gain(liar, truth, lie, gain);
          }};
}

}  // namespace

Law dsic() {
  return {.name = "dsic",
          .statement = "No worker gains in this job by bidding anything but its cost.",
          .is_gain = true,
          .on_sweep = sweep_dsic,
          .measure = measure_dsic,
          .is_lie = is_one_price_lie};
}

}  // namespace tducb::checker
