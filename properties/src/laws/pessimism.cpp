// Pessimism is the paper's promise that learning errs on the safe side. It holds while a worker's
// indices bracket its true means. A subject that shows its indices is judged on just those tasks.
// Of any other, all that can be asked is that it fails no more often than its learner may.
#include "laws/incentives.hpp"
#include "markets/worlds.hpp"
#include "questions/terms.hpp"
#include "search/asking/case.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

/// Whether a task of mean length `load` times the MTTF fails with a chance above epsilon, that is,
/// whether exp(load) > 1/(1-epsilon). Partial sums of the series stay below exp, so a yes is
/// certain. This shares nothing with the capacities, which come from a logarithm.
bool fails_too_often(const Rational& load, const Rational& epsilon) {
  static const Rational grain = power(2, -96);
  const Rational limit = 1 / (1 - epsilon);
  const Rational x = reference::round_to_multiple(load, grain, reference::Rounding::down);
  Rational sum = 1;
  Rational term = x;
  for (int order = 2; term > 0; ++order) {
    sum += term;
    if (sum > limit) {
      return true;
    }
    if (2 * x < order && sum + term <= limit) {
      return false;  // Each later term is under half of the last, so all together are under it.
    }
    term = reference::round_to_multiple(term * x / order, grain, reference::Rounding::down);
  }
  return false;
}

bool brackets(const reference::Indices& known, const Script& worker) {
  return known.mjct_lower <= worker.mjct && worker.mjct <= known.mjct_upper &&
         known.mttf_lower <= worker.mttf && worker.mttf <= known.mttf_upper;
}

/// What the workers' true means allow.
class TrueMeans {
 public:
  explicit TrueMeans(const Answered& seen)
      : market_(seen.setup.market),
        truth_(seen.witness.truth),
        constraints_(constraints_on_means(settings_of(truth_.run->terms))) {
    if (!truth_.run->shows_indices) {
      slack_ = std::max(seen.allowance.share, *truth_.demand * least_capacity_error());
    }
    for (const Script& script : truth_.scripts) {
      capacities_.push_back(
          reference::capacity(constraints_, script.mjct, script.mttf, *truth_.demand));
    }
  }

  void check(const PlayedJob& job, std::uint64_t number, JobByJob& found) {
    const std::vector<reference::Indices>& indices = job.reply.indices;
    std::uint64_t checks = 0;
    for (std::size_t place = 0; place < job.workers.size(); ++place) {
      const std::size_t worker = job.workers[place];
      if (indices.empty() || brackets(indices[place], truth_.scripts[worker])) {
        ++checks;
        if (Measure excess = excess_of(worker, job.reply.allocation[place]); excess.breaks()) {
          found.add(number, checks, std::move(excess));
          return;
        }
      }
    }
    const bool all_bracketed = !indices.empty() && checks == indices.size();
    if (all_bracketed && !job.reply.exploration) {
      found.add(number, 2 * checks, missing_winner(job));
    } else {
      found.add(number, checks, {});
    }
  }

 private:
  /// How far a task is beyond the deadline or the failure bound.
  Measure excess_of(std::size_t worker, const Rational& share) {
    const Script& script = truth_.scripts[worker];
    const Rational duration = (share - slack_) / *truth_.demand * script.mjct;
    const bool is_late = duration > constraints_.deadline;
    if (!is_late && is_safe(duration / script.mttf)) {
      return {};
    }
    const auto [given, most] = apart(share, capacities_[worker]);
    const std::string who = bidder_name(market_, truth_, worker);
    std::string text =
        truth_.run->shows_indices
            ? who + "'s indices bracket its means, but its share of " + given + " breaks the " +
                  (is_late ? "deadline" : "failure bound") + ", which allows " + most
            : who + " gets a share of " + given + ", but its true means allow only " + most;
    // If the capacity is wrong too, the share is still a breach.
    const Rational excess = share > capacities_[worker] ? share - capacities_[worker] : share;
    return {excess, 0, 1, {worker}, [text = std::move(text)] { return text; }};
  }

  /// The series is slow, and a load below one that passed needs no second look.
  bool is_safe(const Rational& load) {
    if (load > safe_load_ && !fails_too_often(load, constraints_.epsilon)) {
      safe_load_ = load;
    }
    return load <= safe_load_;
  }

  /// Smaller capacities only add winners, so whoever wins under the true means must win here.
  [[nodiscard]] Measure missing_winner(const PlayedJob& job) const {
    reference::Auction omniscient{*truth_.demand, truth_.floor, truth_.ceiling, job.bids};
    for (const std::size_t worker : job.workers) {
      omniscient.capacities.push_back(capacities_[worker]);
    }
    const std::vector<Rational> best = reference::clear(omniscient).allocation;
    for (std::size_t place = 0; place < best.size(); ++place) {
      // Whole tasks can round a capacity to zero, and the paper's remark then says nothing.
      if (best[place] > 0 && job.reply.capacities[place] > 0 && job.reply.allocation[place] <= 0) {
        std::string text = bidder_name(market_, truth_, job.workers[place]) +
                           " wins under the true means, but not under indices that bracket them";
        return {best[place], 0, 1, {job.workers[place]}, [text = std::move(text)] { return text; }};
      }
    }
    return {};
  }

  const Market& market_;
  const Question& truth_;
  reference::Constraints constraints_;
  std::vector<Rational> capacities_;
  Rational slack_;  // An outside program has rounded its capacities in its own way.
  Rational safe_load_;
};

JobByJob read_pessimism(const Answered& seen) {
  TrueMeans means(seen);
  JobByJob found;
  std::uint64_t number = 0;
  for (const PlayedJob& job : seen.answer.trace->jobs) {
    means.check(job, ++number, found);
  }
  return found;
}

/// 1 if some task of the run is beyond what the worker's true means allow, and else 0.
Measure measure_pessimism(const Answered& seen) {
  Measure measured = first_in_run(read_pessimism(seen));
  measured.amount = measured.breaks() ? 1 : 0;
  measured.allowed = seen.witness.truth.run->terms.at("error_probability");
  return measured;
}

/// A radius that the search has narrowed, so that learning matters, forfeits the claim. So this
/// law has a run of its own, with the radius that the user gave or else the full one. Its crew
/// changes too.
void check_pessimism(Case& examined, const Law& law) {
  const auto given = examined.setup.plan.terms.find("radius_factor");
  Question confident = with_changing_crew(examined.truth, examined.setup.plan, examined.draw);
  confident.run->terms["radius_factor"] = given != examined.setup.plan.terms.end()
                                              ? given->second
                                              : reference::JobSettings().radius_factor;
  examined.check_outcome(law, confident);
}

}  // namespace

Law pessimism() {
  return {
      .name = "pessimism",
      .statement = "Tasks stay within what the true means allow, as often as the learner promises.",
      .judged = Judged::by_frequency,
      .counts_money = false,
      .reads_jobs = true,
      .spans_jobs = true,
      .unfit = needs_rounds,
      .on_case = check_pessimism,
      .measure = measure_pessimism,
      .read_run = read_pessimism,
      .statement_with_indices =
          "While a worker's indices bracket its true means, each of its tasks "
          "keeps to the deadline and the failure bound, and the winners include the optimum's."};
}

}  // namespace tducb::checker
