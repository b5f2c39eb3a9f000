#include "td_ucb/exact_engine.hpp"

#include <utility>

#include "symbols/path.hpp"
#include "tducb/reference/comparison_rules.hpp"
#include "tducb/reference/detail/award.hpp"
#include "tducb/reference/detail/job_steps.hpp"
#include "tducb/reference/detail/quick_order.hpp"

namespace tducb::checker {
namespace {

class ExactEngine final : public JobSubject {
 public:
  ExactEngine(EngineRule rule, const Rational& tolerance)
      : JobSubject(
            engine_traits("exact", Numbers::rationals, properties::uniform_tolerance(tolerance)),
            Learning::own_learner, rule) {}

  Answer clear(const Auction& auction) override {
    return as_answer(reference::clear(auction, rule()));
  }

  /// Only this worker's outcome is worked out, and the others are sorted once.
  std::vector<Answer> probe(const Question& question, std::size_t worker,
                            std::span<const Rational> bids) override {
    if (rule() != reference::Rule::td_ucb && rule() != reference::Rule::td_ucb_separated) {
      return JobSubject::probe(question, worker, bids);
    }
    Auction varied = as_auction(question);
    validate(varied);
    std::vector<std::size_t> order = reference::quick_merit_order(varied.bids);
    std::vector<Answer> answers(bids.size());
    for (std::size_t place = 0; place < bids.size(); ++place) {
      check_time();
      varied.bids[worker] = bids[place];
      auto [share, payment] = reference::detail::award_to(varied, worker, order);
      answers[place].allocation.push_back(std::move(share));
      answers[place].payments.push_back(std::move(payment));
    }
    return answers;
  }

  symbolic::Path trace(const Question& question) override {
    const auto mechanism = [&](const SymbolRequest& job) {
      auto [shares, payments] = clear_on_symbols(
          {job.demand.value_or(1), job.floor, job.ceiling, job.bids, job.capacities}, rule());
      return SymbolReply{std::move(shares), std::move(payments)};
    };
    return symbolic::trace(mechanism, question);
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

reference::BasicOutcome<Symbol> clear_on_symbols(const reference::BasicAuction<Symbol>& job,
                                                 reference::Rule rule) {
  switch (rule) {
    case reference::Rule::sw_greedy:
      return reference::sw_greedy(job);
    case reference::Rule::td_ucb_as_printed:
      return reference::td_ucb_as_printed(job);
    case reference::Rule::uniform_price:
      return reference::uniform_price(job);
    case reference::Rule::td_ucb:
    case reference::Rule::td_ucb_separated:
      break;
  }
  return reference::td_ucb(job);
}

ExactOnline::ExactOnline(const reference::Terms& terms, std::unique_ptr<reference::Learner> learner)
    : terms_(terms), learner_(learner.get()), mechanism_(terms, std::move(learner)) {}

reference::ClearedJob ExactOnline::clear(std::span<const reference::Bid> bids) {
  reference::ClearedJob job = mechanism_.clear(bids);
  last_workers_ = reference::detail::workers_of(bids);
  last_job_ = {.number = job.number, .exploration = job.exploration, .auction = job.auction};
  return job;
}

/// A history tries a dozen other prices in each job, and exact capacities take far longer than
/// clearing does. So the job is only settled again, unless other workers bid.
reference::Outcome ExactOnline::what_if(std::span<const reference::Bid> bids) {
  if (!last_job_ || reference::detail::workers_of(bids) != last_workers_) {
    return reference::clear_job(terms_, *learner_, mechanism_.jobs_cleared(), bids).outcome;
  }
  reference::detail::settle_job(terms_, bids, *last_job_);
  return std::move(last_job_->outcome);
}

void ExactOnline::observe(std::span<const reference::Observation> observations) {
  mechanism_.observe(observations);
  last_job_.reset();
}

std::unique_ptr<JobSubject> exact_engine(EngineRule rule, const Rational& tolerance) {
  return std::make_unique<ExactEngine>(rule, tolerance);
}

}  // namespace tducb::checker
