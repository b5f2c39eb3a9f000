#include "td_ucb/fast_engine.hpp"

#include "basics/doubles.hpp"
#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::checker {
namespace {

using properties::DoubleAuction;
using properties::detail::to_fast;
using reference::from_double;
using reference::Outcome;
using reference::to_double;

std::vector<fast::Bid> fast_bids(std::span<const reference::Bid> bids) {
  std::vector<fast::Bid> converted;
  for (const reference::Bid& bid : bids) {
    converted.push_back({bid.worker, to_double(bid.price)});
  }
  return converted;
}

/// A NaN or an infinity from the engine is its failure, and not the user's bad input.
Outcome exact_outcome(std::span<const double> allocation, std::span<const double> payments) {
  try {
    return {from_doubles(allocation), from_doubles(payments)};
  } catch (const reference::InvalidInput& error) {
    throw SubjectFailure(std::string("in the fast engine's outcome, ") + error.what());
  }
}

class FastOnline final : public OnlineSubject {
 public:
  FastOnline(const reference::Terms& terms, std::unique_ptr<fast::Learner> learner)
      : terms_(to_fast(terms)), learner_(learner.get()), mechanism_(terms_, std::move(learner)) {}

  reference::ClearedJob clear(std::span<const reference::Bid> bids) override {
    const fast::ClearedJob& job = mechanism_.clear(fast_bids(bids));
    reference::ClearedJob exact{job.number, job.exploration};
    exact.auction = {from_double(terms_.demand),
                     from_double(terms_.floor),
                     from_double(terms_.ceiling),
                     {},
                     from_doubles(job.capacities)};
    for (std::size_t place = 0; place < bids.size(); ++place) {
      const fast::Indices& known = job.indices[place];
      exact.auction.bids.push_back(bids[place].price);
      exact.indices.push_back({from_double(known.mjct_lower), from_double(known.mjct_upper),
                               from_double(known.mttf_lower), from_double(known.mttf_upper)});
    }
    exact.outcome = exact_outcome(job.allocation, job.payments);
    return exact;
  }

  Outcome what_if(std::span<const reference::Bid> bids) override {
    const fast::ClearedJob job =
        fast::clear_job(terms_, *learner_, mechanism_.jobs_cleared(), fast_bids(bids));
    return exact_outcome(job.allocation, job.payments);
  }

  void observe(std::span<const reference::Observation> observations) override {
    std::vector<fast::Observation> converted;
    for (const reference::Observation& seen : observations) {
      converted.push_back(
          {seen.worker, to_double(seen.duration),
           seen.failed_at ? std::optional(to_double(*seen.failed_at)) : std::nullopt});
    }
    mechanism_.observe(converted);
  }

 private:
  fast::Terms terms_;
  const fast::Learner* learner_;  // Owned by the mechanism.
  fast::Mechanism mechanism_;
};

class FastEngine final : public JobSubject {
 public:
  FastEngine(EngineRule rule, const Tolerance& tolerance)
      : JobSubject(engine_traits("fast", Numbers::doubles, tolerance), Learning::own_learner,
                   rule) {}

  Answer clear(const Auction& auction) override {
    clear_doubles(to_doubles(auction));
    return as_answer(exact_outcome(allocation_, payments_));
  }

  /// Only one bid is rounded for each answer, and only one worker's outcome is made exact.
  std::vector<Answer> probe(const Question& question, std::size_t worker,
                            std::span<const Rational> bids) override {
    DoubleAuction varied = to_doubles(as_auction(question));
    std::vector<Answer> answers;
    answers.reserve(bids.size());
    for (const Rational& bid : bids) {
      check_time();
      varied.bids.at(worker) = to_double(bid);
      clear_doubles(varied);
      answers.push_back(
          as_answer(exact_outcome({&allocation_[worker], 1}, {&payments_[worker], 1})));
    }
    return answers;
  }

  std::unique_ptr<OnlineSubject> start(const reference::Terms& terms,
                                       reference::LearnerKind learner) override {
    return std::make_unique<FastOnline>(
        terms, fast::make_learner(to_fast(learner), to_fast(terms).settings));
  }

 private:
  void clear_doubles(const DoubleAuction& auction) {
    allocation_.resize(auction.bids.size());
    payments_.resize(auction.bids.size());
    fast::clear({auction.demand, auction.floor, auction.ceiling, auction.bids, auction.capacities},
                allocation_, payments_, workspace_, to_fast(rule()));
  }

  fast::Workspace workspace_;
  std::vector<double> allocation_;
  std::vector<double> payments_;
};

}  // namespace

Tolerance fast_tolerance() {
  const Rational share = from_double(fast::share_error);
  const Rational money = from_double(fast::payment_error);
  // A liar gains at most the errors of two outcomes, each in its payment and in its share.
  return {.overflow = 0, .share = share, .loss = 0, .money = money, .gain = 2 * (money + share)};
}

std::unique_ptr<JobSubject> fast_engine(EngineRule rule, const Rational& tolerance) {
  Tolerance bounds = fast_tolerance();
  for (Rational* bound :
       {&bounds.overflow, &bounds.share, &bounds.loss, &bounds.money, &bounds.gain}) {
    *bound = std::max(*bound, tolerance);
  }
  return std::make_unique<FastEngine>(rule, bounds);
}

}  // namespace tducb::checker
