#include "td_ucb/exact_engine.hpp"

#include <utility>

namespace tducb::checker {
namespace {

class ExactEngine final : public JobSubject {
 public:
  ExactEngine(reference::Rule rule, const Rational& tolerance)
      : JobSubject(
            engine_traits("exact", Numbers::rationals, properties::uniform_tolerance(tolerance)),
            Learning::own_learner, rule) {}

  Answer clear(const Auction& auction) override {
    return as_answer(reference::clear(auction, rule()));
  }

  [[nodiscard]] std::optional<Answer> expected(const Question& question) const override {
    return as_answer(reference::clear_quickly(as_auction(question), rule()));
  }

  std::unique_ptr<OnlineSubject> start(const reference::Terms& terms,
                                       reference::LearnerKind learner) override {
    return std::make_unique<ExactOnline>(terms, reference::make_learner(learner, terms.settings));
  }
};

}  // namespace

ExactOnline::ExactOnline(const reference::Terms& terms, std::unique_ptr<reference::Learner> learner)
    : terms_(terms), learner_(learner.get()), mechanism_(terms, std::move(learner)) {}

reference::ClearedJob ExactOnline::clear(std::span<const reference::Bid> bids) {
  return mechanism_.clear(bids);
}

reference::Outcome ExactOnline::what_if(std::span<const reference::Bid> bids) {
  return reference::clear_job(terms_, *learner_, mechanism_.jobs_cleared(), bids).outcome;
}

void ExactOnline::observe(std::span<const reference::Observation> observations) {
  mechanism_.observe(observations);
}

std::unique_ptr<JobSubject> exact_engine(reference::Rule rule, const Rational& tolerance) {
  return std::make_unique<ExactEngine>(rule, tolerance);
}

}  // namespace tducb::checker
