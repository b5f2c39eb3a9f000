#include "laws/words.hpp"
#include "released/bridge.hpp"
#include "search/case.hpp"

namespace tducb::checker {
namespace {

/// Each probe's bid serves as a true cost.
void sweep_ir(Case& examined, const Law& law, const Sweep& sweep) {
  examined.count(law, sweep.probes.size());
  for (const Probe& probe : sweep.probes) {
    if (probe.bid * probe.share - probe.payment > examined.allowance.loss) {
      examined.suspect(law, {sweep.at(probe.bid)});
      return;
    }
  }
}

Measure measure_ir(const Answered& seen) {
  return first_breach(
      properties::Law::ir,
      properties::check_ir(lowered(seen.witness.truth), lowered(seen.answer), seen.allowance));
}

}  // namespace

Law ir() {
  return {.name = "ir",
          .statement = "A truthful worker's utility is never negative.",
          .on_case = [](Case& c, const Law& law) { c.check_outcome(law, c.truth.bids.size()); },
          .on_sweep = sweep_ir,
          .measure = measure_ir};
}

}  // namespace tducb::checker
