#include "subjects/play.hpp"

#include <algorithm>

#include "basics/numbers.hpp"
#include "questions/terms.hpp"

namespace tducb::checker {
namespace {

constexpr std::uint64_t curve_points = 200;

class Player {
 public:
  Player(const Question& question, Numbers numbers)
      : question_(question),
        numbers_(numbers),
        totals_(declined(question.bids.size(), {})),
        last_(question.bids.size()) {
    totals_.refusal.reset();
    trace_.costs.resize(question.bids.size());
    trace_.utilities.assign(question.bids.size(), {{0, 0}});
    job_.seed = question.seed.value_or(0);
    job_.jobs = question.run->jobs;
    job_.demand = *question.demand;
    job_.floor = question.floor;
    job_.ceiling = question.ceiling;
    job_.terms = settings_of(question.run->terms);
  }

  Answer run(const std::function<JobReply(const Job&)>& reply_to) && {
    const std::uint64_t stride = (job_.jobs + curve_points - 1) / curve_points;
    for (job_.job = 1; job_.job <= job_.jobs; ++job_.job) {
      take_bids();
      JobReply reply = reply_to(job_);
      if (reply.error) {
        reply.allocation = reply.payments = std::vector<Rational>(job_.bids.size());
        reply.capacities.clear();
      }
      std::vector<BasicObservation<Rational>> observed = settle(reply);
      if (job_.job == 1 || job_.jobs <= max_traced_jobs || question_.run->shows_indices) {
        trace_.jobs.push_back(
            {job_.workers, std::move(job_.bids), std::move(job_.observed), std::move(reply)});
      }
      job_.observed = std::move(observed);
      for (std::size_t worker = 0;
           worker < last_.size() && (job_.job % stride == 0 || job_.job == job_.jobs); ++worker) {
        trace_.utilities[worker].push_back(
            {static_cast<double>(job_.job),
             reference::to_double(totals_.payments[worker] - cost_so_far(worker))});
      }
    }
    for (std::size_t worker = 0; worker < last_.size(); ++worker) {
      trace_.costs[worker] = cost_so_far(worker);
    }
    totals_.trace = std::make_shared<Trace>(std::move(trace_));
    return std::move(totals_);
  }

 private:
  void take_bids() {
    job_.workers.clear();
    job_.bids.clear();
    for (std::size_t worker = 0; worker < question_.scripts.size(); ++worker) {
      const Script& script = question_.scripts[worker];
      if (script.bids_in(job_.job)) {
        job_.workers.push_back(worker);
        job_.bids.push_back(script.false_bid && script.lying.has(job_.job) ? *script.false_bid
                            : script.costs.empty()                         ? question_.bids[worker]
                                                   : *in_job(script.costs, job_.job));
      }
    }
  }

  [[nodiscard]] Rational cost_so_far(std::size_t worker) const {
    return question_.scripts[worker].costs.empty()
               ? question_.bids[worker] * totals_.allocation[worker]
               : trace_.costs[worker];
  }

  /// Adds the job to the totals, and returns how its tasks turn out.
  std::vector<BasicObservation<Rational>> settle(const Reply& reply) {
    std::vector<BasicObservation<Rational>> observed;
    const bool shows = !reply.capacities.empty();
    trace_.shows_capacities = trace_.shows_capacities || shows;
    for (std::size_t place = 0; place < job_.workers.size(); ++place) {
      const std::size_t worker = job_.workers[place];
      const Script& script = question_.scripts[worker];
      const Rational& share = reply.allocation[place];
      if (!trace_.learnt && !reply.error && is_in_time(job_.job, job_.jobs)) {
        const Rational& sign = shows ? reply.capacities[place] : share;
        trace_.learnt = last_[worker] && *last_[worker] != sign;
        last_[worker] = sign;
      }
      totals_.allocation[worker] += share;
      totals_.payments[worker] += reply.payments[place];
      if (!script.costs.empty()) {
        trace_.costs[worker] += *in_job(script.costs, job_.job) * share;
      }
      if (share.sign() > 0) {
        const Rational exact =
            share / job_.demand * in_job(script.tasks->completion_times, job_.job);
        // An outside program gets a decimal that a double holds, however long the share was.
        const Rational duration =
            numbers_ == Numbers::decimals ? rounded(exact, 14) : fitted(exact, numbers_);
        const std::optional<Rational>& failure = in_job(script.tasks->failure_times, job_.job);
        observed.push_back({worker, share, duration,
                            failure && *failure <= std::min(duration, exact)
                                ? std::optional(fitted(*failure, numbers_))
                                : std::nullopt,
                            in_job(script.tasks->rewards, job_.job)});
      }
    }
    return observed;
  }

  const Question& question_;
  Numbers numbers_;
  Job job_;
  Answer totals_;
  Trace trace_;
  std::vector<std::optional<Rational>> last_;  // Each worker's capacity, or else its share.
};

}  // namespace

Answer play(const Question& question, Numbers numbers,
            const std::function<JobReply(const Job&)>& reply_to) {
  return Player(question, numbers).run(reply_to);
}

}  // namespace tducb::checker
