#include "laws/words.hpp"
#include "released/bridge.hpp"
#include "search/case.hpp"

namespace tducb::checker {
namespace {

Measure measure_agreement(const Answered& seen) {
  const Subject& subject = seen.setup.subject;
  const Question& truth = seen.witness.truth;
  return first_breach(properties::Law::agreement,
                      properties::check_agreement(lowered(truth), lowered(seen.answer),
                                                  lowered(subject.expected(truth).value()),
                                                  subject.traits().matching, seen.allowance));
}

}  // namespace

Law agreement() {
  return {.name = "agreement",
          .statement = "The outcome matches the exact reference.",
          .on_case = [](Case& c, const Law& law) { c.check_outcome(law, c.truth.bids.size()); },
          .measure = measure_agreement};
}

}  // namespace tducb::checker
