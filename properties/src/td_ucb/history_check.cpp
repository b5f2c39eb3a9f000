#include "td_ucb/history_check.hpp"

#include <algorithm>

#include "markets/table.hpp"
#include "search/asking/case.hpp"
#include "search/tallying/search.hpp"
#include "tducb/reference/detail/job_steps.hpp"
#include "tducb/reference/exploration.hpp"

namespace tducb::checker {
namespace {

/// One job of a history as a subject of its own, so that the laws of one job apply as they are.
class Step final : public JobSubject {
 public:
  Step(const JobSubject& whole, OnlineSubject& online, std::span<const reference::Bid> bids,
       const reference::ClearedJob& job)
      : JobSubject(as_fixed(whole.traits()), Learning::none, whole.engine_rule()),
        online_(online),
        bids_(bids),
        job_(job) {}

  Answer clear(const Auction& auction) override {
    if (auction.bids == job_.auction.bids) {
      return as_answer(job_.outcome);
    }
    std::vector<reference::Bid> bids;
    bids.reserve(bids_.size());
    for (const reference::Bid& bid : bids_) {
      bids.push_back({bid.worker, auction.bids[bids.size()]});
    }
    return as_answer(online_.what_if(bids));
  }

  [[nodiscard]] std::optional<Answer> expected(const Question& question) const override {
    // The schedule is asked, since the subject's own word on it is what is being checked.
    if (!engine_rule().explores(job_.number)) {
      return JobSubject::expected(question);
    }
    return as_answer(engine_rule().explore(as_auction(question),
                                           reference::detail::workers_of(bids_), job_.number));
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

class HistoryCheck final : private Listener {
 public:
  HistoryCheck(JobSubject& subject, const Question& history, std::span<const Law* const> laws,
               Clock& clock)
      : subject_(subject), history_(history), laws_(laws), clock_(clock) {}

  HistoryFindings run() && {
    const Watch watch(clock_, {&subject_});
    try {
      const Answer answer =
          subject_.play_run(history_, std::bind_front(&HistoryCheck::check_job, this));
      check_learning(answer);
    } catch (const Stopped&) {
      return std::move(found_);  // A violation in the jobs so far still stands.
    }
    return std::move(found_);
  }

 private:
  void check_job(OnlineSubject& online, std::span<const reference::Bid> bids,
                 const reference::ClearedJob& job) {
    std::vector<const Law*> laws;
    std::ranges::copy_if(laws_, std::back_inserter(laws), [&](const Law* law) {
      // An exploration job ignores the bids, so it is not meant to be the cheapest.
      return !law->spans_jobs && (law->name != "optimality" || !job.exploration);
    });
    if (laws.empty() || bids.empty()) {
      return;
    }
    Step step(subject_, online, bids, job);
    const Setup setup{td_ucb_market(), plan_, step, clock_, behaviour_};
    step_ = {&setup, job.number};
    const Question truth = as_question(job.auction);
    Draw draw{rc::Random(job.number)};
    for (const auto& [law, counts] :
         Case(setup, truth, std::move(laws), {.most_swept = 1}, *this, draw).run().laws) {
      found_.laws[law].checks += counts.checks;
      found_.laws[law].jobs += counts.checks > 0 ? 1 : 0;
    }
  }

  /// A suspect is judged at once, while its job can still be asked about.
  bool suspect(const Law& law, const Witness& witness) override {
    Counterexample found = judge(*step_.setup, law, witness).counterexample.value();
    keep(law, std::move(found), step_.number);
    return true;
  }

  void measured(const Law& law, const Measure& measure,
                const std::function<Witness()>& /*witness*/) override {
    if (law.is_gain) {
      Rational& largest = found_.laws[law.name].largest_gain;
      largest = std::max(largest, measure.amount / measure.scale);
    }
  }

  void check_learning(const Answer& answer) {
    const Setup setup{td_ucb_histories(), plan_, subject_, clock_, behaviour_};
    const Witness witness{history_};
    const Allowance allowance = setup.allowance(history_);
    for (const Law* law : laws_) {
      if (!law->spans_jobs) {
        continue;
      }
      const JobByJob read = law->read_run({setup, witness, allowance, answer});
      found_.laws[law->name].checks += read.checks;
      found_.laws[law->name].jobs += read.jobs;
      if (read.breach.breaks()) {
        keep(*law, in_one_job(*law, read.breach, answer.trace->jobs[read.breach_job - 1]),
             read.breach_job);
      }
    }
  }

  /// A breach of a law of learning, shown as the job in which it happened.
  [[nodiscard]] Counterexample in_one_job(const Law& law, const Measure& breach,
                                          const PlayedJob& job) const {
    const auto place =
        std::ranges::find(job.workers, breach.focus.bidder.value()) - job.workers.begin();
    Counterexample found{.law = std::string(law.name), .market = &td_ucb_market()};
    found.witness.truth = as_question(
        {*history_.demand, history_.floor, history_.ceiling, job.bids, job.reply.capacities});
    found.witness.focus = Focus{static_cast<std::size_t>(place)};
    found.subject = subject_.traits().name;
    found.amount = breach.amount;
    found.explanation = breach.explain();
    found.answer = Answer{job.reply.allocation, job.reply.payments};
    return found;
  }

  void keep(const Law& law, Counterexample found, std::uint64_t job) {
    if (std::optional<Counterexample>& first = found_.laws[law.name].violation; !first) {
      found.history = history_;
      found.history->run->jobs = job;
      found.explanation = "in job " + std::to_string(job) + ", " + found.explanation;
      first = std::move(found);
    }
  }

  JobSubject& subject_;
  const Question& history_;
  std::span<const Law* const> laws_;
  Clock& clock_;
  const Plan plan_;  // A history has its own sizes and prices, whatever the options say.
  Behaviour behaviour_;
  struct {
    const Setup* setup = nullptr;
    std::uint64_t number = 0;
  } step_;  // The job that check_job() is in.
  HistoryFindings found_;
};

}  // namespace

bool applies_to_histories(const Law& law) {
  return law.read_run != nullptr || std::ranges::count(td_ucb_market().about().laws, law.name) > 0;
}

HistoryFindings check_history(JobSubject& subject, const Question& history,
                              std::span<const Law* const> laws, Clock& clock) {
  return HistoryCheck(subject, history, laws, clock).run();
}

}  // namespace tducb::checker
