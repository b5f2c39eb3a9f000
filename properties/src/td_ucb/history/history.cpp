#include "td_ucb/history/history.hpp"

#include <algorithm>

#include "laws/table.hpp"
#include "markets/table.hpp"
#include "released/bridge.hpp"
#include "search/case.hpp"
#include "search/judge.hpp"
#include "td_ucb/history/learning_laws.hpp"
#include "td_ucb/history/script.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::properties {
namespace {

/// One job of a history as a subject of its own, so that the per-job laws apply as they are.
class Step final : public Subject {
 public:
  Step(const Subject& whole, OnlineSubject& online, std::span<const reference::Bid> bids,
       const reference::ClearedJob& job)
      : Subject(as_fixed(whole.traits())), online_(online), bids_(bids), job_(job) {}

  Answer answer(const Auction& auction) override {
    if (auction.bids == job_.auction.bids) {
      return {job_.outcome};
    }
    std::vector<reference::Bid> bids(bids_.begin(), bids_.end());
    for (std::size_t place = 0; place < bids.size(); ++place) {
      bids[place].price = auction.bids[place];
    }
    return {online_.what_if(bids)};
  }

  [[nodiscard]] Outcome expected(const Auction& auction) const override {
    const reference::Rule rule = traits().rule.value_or(reference::Rule::td_ucb);
    if (rule != reference::Rule::td_ucb_separated || !reference::is_exploration(job_.number)) {
      return reference::clear(auction, rule);
    }
    std::vector<reference::WorkerId> workers;
    for (const reference::Bid& bid : bids_) {
      workers.push_back(bid.worker);
    }
    return reference::explore(auction, workers, job_.number);
  }

 private:
  /// A job is cleared once, so it cannot be asked again.
  static Traits as_fixed(Traits traits) {
    traits.deterministic = true;
    return traits;
  }

  OnlineSubject& online_;
  std::span<const reference::Bid> bids_;
  const reference::ClearedJob& job_;
};

/// Judges each suspect at once, while the job can still be asked about.
class StepJudge final : public checker::Listener {
 public:
  explicit StepJudge(const checker::Setup& setup) : setup_(setup) {}

  bool suspect(const checker::Law& law, const checker::Witness& witness) override {
    found.push_back(lowered(judge(setup_, law, witness).counterexample.value()));
    return true;
  }

  void measured(const checker::Law& law, const checker::Size& size, bool /*breaks*/) override {
    largest_gain = law.is_gain ? std::max(largest_gain, size.fraction()) : largest_gain;
  }

  std::vector<Counterexample> found;
  Rational largest_gain;

 private:
  const checker::Setup& setup_;
};

class History {
 public:
  History(Subject& subject, const Scenario& scenario, std::span<const Law> laws)
      : subject_(subject), scenario_(scenario), laws_(laws) {
    scenario_.terms.rule = subject.traits().rule.value_or(reference::Rule::td_ucb);
    online_ = subject.start(scenario_.terms, scenario_.learner);
    witness_ = reference::make_learner(scenario_.learner, scenario_.terms.settings);
  }

  HistoryExamination run(const std::function<bool()>& stop) {
    for (std::uint64_t number = 1; number <= scenario_.jobs && !stop(); ++number) {
      const std::vector<reference::Bid> bids = bids_in(scenario_, number);
      const reference::ClearedJob job = online_->clear(bids);
      if (!bids.empty()) {
        check_job(bids, job);
        check_learning(bids, job);
      }
      learn(bids, job);
    }
    return std::move(result_);
  }

 private:
  void count(Law law, std::uint64_t checks) {
    result_.checks[law] += checks;
    result_.steps[law] += checks > 0 ? 1 : 0;
  }

  void record(Counterexample found, const reference::ClearedJob& job) {
    found.scenario = scenario_;
    found.scenario->jobs = job.number;
    found.explanation = "in job " + std::to_string(job.number) + ", " + found.explanation;
    result_.violations.try_emplace(found.law, std::move(found));
  }

  void check_job(std::span<const reference::Bid> bids, const reference::ClearedJob& job) {
    std::vector<const checker::Law*> laws;
    for (const Law law : laws_) {
      // An exploration job ignores the bids, so it is not meant to be the cheapest.
      if (std::ranges::count(job_laws, law) > 0 && (law != Law::optimality || !job.exploration)) {
        laws.push_back(checker::law_named(name(law)));
      }
    }
    Step step(subject_, *online_, bids, job);
    if (laws.empty()) {
      return;
    }
    const std::shared_ptr<checker::Subject> subject = checker::lifted(step);
    const checker::Plan plan;
    checker::Clock clock;
    checker::Conduct conduct;
    const checker::Setup setup{checker::td_ucb_market(), plan, *subject, clock, conduct};
    const checker::Question truth = checker::as_question(job.auction);
    checker::Draw draw{rc::Random(job.number)};
    StepJudge judge(setup);
    for (const auto& [law, counts] :
         checker::Case(setup, truth, laws, {.most_swept = 1}, judge, draw).run().laws) {
      count(law_named(law).value(), counts.checks);
    }
    result_.largest_gain = std::max(result_.largest_gain, judge.largest_gain);
    for (Counterexample& found : judge.found) {
      record(std::move(found), job);
    }
  }

  void check_learning(std::span<const reference::Bid> bids, const reference::ClearedJob& job) {
    for (const Law law : laws_) {
      if (law != Law::learner_agreement && law != Law::pessimism) {
        continue;
      }
      const LearningCheck check = law == Law::pessimism
                                      ? check_pessimism(scenario_, bids, job)
                                      : check_learner_agreement(scenario_, *witness_, bids, job);
      count(law, check.checks);
      if (check.breach) {
        record({.law = law,
                .witness = {job.auction, check.breach->place},
                .subject = subject_.traits().name,
                .amount = check.breach->amount,
                .explanation = check.breach->explanation,
                .outcome = job.outcome},
               job);
      }
    }
  }

  void learn(std::span<const reference::Bid> bids, const reference::ClearedJob& job) {
    const std::vector<reference::Observation> observations =
        observations_in(scenario_, bids, job, subject_.traits().numbers);
    online_->observe(observations);
    if (!reference::learns_from(scenario_.terms.rule, job.number)) {
      return;
    }
    auto seen = observations.begin();
    for (const Rational& share : job.outcome.allocation) {
      if (share > 0) {
        witness_->observe(seen->worker,
                          {share / scenario_.terms.demand, seen->duration, seen->failed_at});
        ++seen;
      }
    }
  }

  Subject& subject_;
  Scenario scenario_;
  std::span<const Law> laws_;
  std::unique_ptr<OnlineSubject> online_;
  std::unique_ptr<reference::Learner> witness_;
  HistoryExamination result_;
};

}  // namespace

HistoryExamination examine_history(Subject& subject, const Scenario& scenario,
                                   std::span<const Law> laws, const std::function<bool()>& stop) {
  return History(subject, scenario, laws).run(stop);
}

Counterexample shrink_history(Subject& subject, const Counterexample& found,
                              const std::function<bool()>& stop) {
  const auto violations = [&](const Scenario& scenario) {
    return examine_history(subject, scenario, {&found.law, 1}, stop).violations;
  };
  const Scenario simplest = shrink(found.scenario.value(), [&](const Scenario& candidate) {
    return !violations(candidate).empty();
  });
  const std::map<Law, Counterexample> again = violations(simplest);
  return again.empty() ? found : again.begin()->second;
}

}  // namespace tducb::properties
