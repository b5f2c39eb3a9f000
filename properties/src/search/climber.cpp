#include "search/climber.hpp"

#include <algorithm>

namespace tducb::checker {

std::optional<double> best_time(Subject& subject, const Question& question, const Clock& clock,
                                double enough) {
  double best = std::numeric_limits<double>::infinity();
  for (int timing = 0; timing < tuning::timings_for_slow && best > enough; ++timing) {
    const double started = clock.now();
    const std::shared_ptr<const Lapse> lapse = subject.answer(question).lapse;
    if (lapse) {
      return lapse->kind == Lapse::Kind::hang ? std::optional(best) : std::nullopt;
    }
    best = std::min(best, clock.now() - started);
  }
  return best;
}

bool Climber::reaches(const Setup& bare, const Climb& climb) {
  // A subject that is slow at every size is no slower here, so the limit grows with its usual time.
  const double usual = bare.behaviour.pace.best();
  const double limit = std::max(tuning::larger_answer_seconds, tuning::larger_slowdown * usual);
  Height& height = heights_[climb.ladder];
  while (height.steps <= climb.step && !height.is_top) {
    const Question question = prepared(bare.market, climb.auction_at(height.steps), bare.numbers());
    for (Subject* subject : {&bare.subject, bare.against}) {
      if (subject != nullptr) {
        const std::optional<double> time = best_time(*subject, question, bare.clock, limit);
        height.is_top = height.is_top || time.value_or(0) > limit;
      }
    }
    height.steps += height.is_top ? 0 : 1;
  }
  return climb.step < height.steps;
}

}  // namespace tducb::checker
