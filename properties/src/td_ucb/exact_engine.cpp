#include "td_ucb/exact_engine.hpp"

#include <utility>

namespace tducb::properties {
namespace {

class ExactEngine final : public Subject {
 public:
  ExactEngine(reference::Rule rule, const Rational& tolerance)
      : Subject({"exact", Numbers::rationals, uniform_tolerance(tolerance), Matching::outcomes,
                 rule, true}),
        rule_(rule) {}

  Answer answer(const Auction& auction) override { return {reference::clear(auction, rule_)}; }

  [[nodiscard]] Outcome expected(const Auction& auction) const override {
    return reference::clear_quickly(auction, rule_);
  }

  std::unique_ptr<OnlineSubject> start(const reference::Terms& terms,
                                       reference::LearnerKind learner) override {
    return std::make_unique<ExactOnline>(terms, reference::make_learner(learner, terms.settings));
  }

 private:
  reference::Rule rule_;
};

}  // namespace

ExactOnline::ExactOnline(const reference::Terms& terms, std::unique_ptr<reference::Learner> learner)
    : terms_(terms), learner_(learner.get()), mechanism_(terms, std::move(learner)) {}

reference::ClearedJob ExactOnline::clear(std::span<const reference::Bid> bids) {
  return mechanism_.clear(bids);
}

Outcome ExactOnline::what_if(std::span<const reference::Bid> bids) {
  return reference::clear_job(terms_, *learner_, mechanism_.jobs_cleared(), bids).outcome;
}

void ExactOnline::observe(std::span<const reference::Observation> observations) {
  mechanism_.observe(observations);
}

std::unique_ptr<Subject> exact_engine(reference::Rule rule, const Rational& tolerance) {
  return std::make_unique<ExactEngine>(rule, tolerance);
}

}  // namespace tducb::properties
