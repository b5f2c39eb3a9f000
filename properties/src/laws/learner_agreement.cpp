// A subject is compared with the reference learner on the best that it shows: its indices, or else
// its capacities, or else its shares.
#include <algorithm>
#include <array>

#include "basics/numbers.hpp"
#include "laws/incentives.hpp"
#include "markets/worlds.hpp"
#include "questions/terms.hpp"
#include "search/asking/case.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

using reference::to_readable;

/// The reference learner, shown what the subject was shown.
class Shadow {
 public:
  explicit Shadow(const Question& question)
      : demand_(*question.demand),
        settings_(settings_of(question.run->terms)),
        samples_(question.bids.size()),
        errors_(question.bids.size()) {
    // Indices are compared on the very samples that the subject had, so one reading will do.
    while (learners_.size() < (question.run->shows_indices ? 1 : readings)) {
      learners_.push_back(make_learner(question.run->learner, settings_));
    }
  }

  /// Two more learners see each time a little shorter and a little longer. So a sample that is
  /// within rounding of a threshold may count either way.
  void observe(const BasicObservation<Rational>& seen) {
    static const std::array<Rational, 3> nudges{1, 1 - power(10, -13), 1 + power(10, -13)};
    for (std::size_t place = 0; place < learners_.size(); ++place) {
      learners_[place]->observe(
          seen.worker,
          {seen.share / demand_, seen.duration * nudges[place],
           seen.failed_at ? std::optional(*seen.failed_at * nudges[place]) : std::nullopt});
    }
    samples_[seen.worker].push_back(seen.duration / seen.share * demand_);
    errors_[seen.worker] += seen.failed_at ? 1 : 0;
  }

  [[nodiscard]] const reference::JobSettings& settings() const { return settings_; }

  [[nodiscard]] reference::Indices indices(std::size_t worker, std::uint64_t job) const {
    return learners_[0]->indices(worker, job);
  }

  [[nodiscard]] Rational capacity(std::size_t worker, std::uint64_t job,
                                  std::size_t reading) const {
    return pessimistic_capacity(settings_, learners_[reading]->indices(worker, job), demand_);
  }

  [[nodiscard]] std::string grounds(std::size_t worker, std::uint64_t job) const {
    const reference::Indices known = indices(worker, job);
    const std::vector<Rational>& times = samples_[worker];
    std::string text = ", from an upper MJCT index of " + to_readable(known.mjct_upper, 8) +
                       " and a lower MTTF index of " + to_readable(known.mttf_lower, 8) +
                       ", after " + counted(times.size(), "task");
    if (times.empty()) {
      return text;
    }
    double total = 0;
    std::vector<std::string> last;
    for (std::size_t place = 0; place < times.size(); ++place) {
      total += reference::to_double(times[place]);
      if (place + 3 >= times.size()) {
        last.push_back(to_readable(times[place], 6));
      }
    }
    return text + " with " + counted(errors_[worker], "error") +
           ". Their times for a whole job have a mean of " +
           to_readable(approximately(total / static_cast<double>(times.size()), 6)) +
           ", and end with " + listed(last);
  }

  static constexpr std::size_t readings = 3;

 private:
  Rational demand_;
  reference::JobSettings settings_;
  std::vector<std::unique_ptr<reference::Learner>> learners_;
  std::vector<std::vector<Rational>> samples_;
  std::vector<std::uint64_t> errors_;
};

/// Each share, with those of equal bids pooled, so that any way of breaking ties passes.
std::vector<Rational> pooled(const PlayedJob& job, const std::vector<Rational>& shares) {
  std::vector<Rational> totals(shares.size());
  for (std::size_t place = 0; place < shares.size(); ++place) {
    for (std::size_t other = 0; other < shares.size(); ++other) {
      totals[place] += job.bids[other] == job.bids[place] ? shares[other] : 0;
    }
  }
  return totals;
}

Measure departure_in(const Answered& seen, const Shadow& shadow, const PlayedJob& job,
                     std::uint64_t number) {
  const Question& truth = seen.witness.truth;
  const bool shows = !job.reply.capacities.empty();
  const std::vector<Rational> given =
      shows ? job.reply.capacities : pooled(job, job.reply.allocation);
  Measure first;
  for (std::size_t reading = 0; reading < Shadow::readings; ++reading) {
    std::vector<Rational> wanted;
    wanted.reserve(job.workers.size());
    for (const std::size_t worker : job.workers) {
      wanted.push_back(shadow.capacity(worker, number, reading));
    }
    if (!shows) {
      wanted = pooled(job, reference::clear_quickly(
                               {*truth.demand, truth.floor, truth.ceiling, job.bids, wanted})
                               .allocation);
    }
    const auto allowed = [&](const Rational& value) {
      return std::max(seen.allowance.share,
                      std::max(value, *truth.demand) * least_capacity_error());
    };
    const auto [ours, theirs] =
        std::ranges::mismatch(given, wanted, [&](const Rational& a, const Rational& b) {
          // Nothing is lost by cutting a capacity down to the whole demand.
          return abs(a - b) <= allowed(b) || (a == *truth.demand && b > a);
        });
    if (ours == given.end()) {
      return {};
    }
    if (reading == 0) {
      const std::size_t worker = job.workers[static_cast<std::size_t>(ours - given.begin())];
      const auto [here, there] = apart(*ours, *theirs);
      std::string text = bidder_name(seen.setup.market, truth, worker);
      text.append(shows ? "'s capacity is " : "'s share is ")
          .append(here)
          .append(", but ")
          .append(name(truth.run->learner));
      text.append(" gives ").append(there).append(shadow.grounds(worker, number));
      first = {abs(*ours - *theirs),
               allowed(*theirs),
               *truth.demand,
               {worker},
               [text = std::move(text)] { return text; }};
    }
  }
  return first;
}

/// Each index is within fast::index_error of the reference learner's, and not inside it by more
/// than a rounding; and each capacity follows from the indices in the same way.
void compare_indices(const Answered& seen, const Shadow& shadow, const PlayedJob& job,
                     std::uint64_t number, JobByJob& found) {
  enum class Safe { below, above };
  static const Rational error = reference::from_double(fast::index_error);
  const Question& truth = seen.witness.truth;
  const reference::JobSettings& settings = shadow.settings();
  std::uint64_t checks = 0;
  Measure breach;
  for (std::size_t place = 0; place < job.workers.size() && !breach.breaks(); ++place) {
    const std::size_t worker = job.workers[place];
    const auto compare = [&](std::string_view what, const Rational& actual, const Rational& wanted,
                             const Rational& scale, Safe safe) {
      ++checks;
      if (actual == wanted) {
        return;
      }
      const bool is_unsafe =
          safe == Safe::above ? actual < double_below(wanted) : actual > double_above(wanted);
      if (is_unsafe || abs(actual - wanted) > error * scale) {
        std::string text = bidder_name(seen.setup.market, truth, worker) + "'s " +
                           std::string(what) + " is " + to_readable(actual, 17) +
                           ", but the reference gives " + to_readable(wanted, 17);
        breach = {abs(actual - wanted), 0, 1, {worker}, [text = std::move(text)] { return text; }};
      }
    };
    const reference::Indices& known = job.reply.indices[place];
    const reference::Indices wanted = shadow.indices(worker, number);
    if (!truth.run->tasks) {
      const Rational capacity = pessimistic_capacity(settings, known, *truth.demand);
      compare("capacity", job.reply.capacities[place], capacity, capacity, Safe::below);
    }
    compare("lower index of MJCT", known.mjct_lower, wanted.mjct_lower, settings.mjct_max,
            Safe::below);
    compare("upper index of MJCT", known.mjct_upper, wanted.mjct_upper, settings.mjct_max,
            Safe::above);
    compare("lower index of MTTF", known.mttf_lower, wanted.mttf_lower, settings.mttf_max,
            Safe::below);
    compare("upper index of MTTF", known.mttf_upper, wanted.mttf_upper, settings.mttf_max,
            Safe::above);
  }
  found.add(number, checks, std::move(breach));
}

JobByJob read_learner_agreement(const Answered& seen) {
  Shadow shadow(seen.witness.truth);
  JobByJob found;
  std::uint64_t number = 0;
  for (const PlayedJob& job : seen.answer.trace->jobs) {
    for (const BasicObservation<Rational>& task : job.observed) {
      if (seen.setup.subject.learns_from(number)) {
        shadow.observe(task);
      }
    }
    ++number;
    if (seen.witness.truth.run->shows_indices) {
      compare_indices(seen, shadow, job, number, found);
    } else if (!job.reply.error) {
      found.add(number, job.workers.size(), departure_in(seen, shadow, job, number));
      if (found.breach.breaks()) {
        break;
      }
    }
  }
  return found;
}

}  // namespace

Law learner_agreement() {
  return {
      .name = "learner-agreement",
      .statement = "What it has learnt matches the reference learner.",
      .counts_money = false,
      .needs_learning = true,
      .reads_jobs = true,
      .spans_jobs = true,
      .unfit = needs_rounds,
      .on_case =
          [](Case& c, const Law& law) {
            c.check_outcome(law, c.truth.bids.size() * jobs_in(c.truth));
            c.check_outcome(law, with_changing_crew(c.truth, c.setup.plan, c.draw));
          },
      .measure = [](const Answered& seen) { return first_in_run(read_learner_agreement(seen)); },
      .read_run = read_learner_agreement};
}

}  // namespace tducb::checker
