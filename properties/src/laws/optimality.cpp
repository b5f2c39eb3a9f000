#include "laws/words.hpp"
#include "released/bridge.hpp"
#include "search/case.hpp"

namespace tducb::checker {
namespace {

Measure measure_optimality(const Answered& seen) {
  return first_breach(properties::Law::optimality,
                      properties::check_optimality(lowered(seen.witness.truth),
                                                   lowered(seen.answer), seen.allowance));
}

}  // namespace

Law optimality() {
  return {.name = "optimality",
          .statement = "No feasible allocation costs less.",
          .on_case = [](Case& c, const Law& law) { c.check_outcome(law, 1); },
          .measure = measure_optimality};
}

}  // namespace tducb::checker
