#include "jobs/range_check.hpp"

#include <algorithm>
#include <cmath>

namespace tducb::properties::detail {
namespace {

using Kind = Contradiction::Kind;

/// Of a logarithm. Records round their durations and shares, which matters once sigma is near 0.
constexpr double rounding_allowance = 0.01;

/// Minus the logarithm of the chance that is given to the n-th question.
double level(std::uint64_t count) {
  const auto n = static_cast<double>(count);
  return std::log(1e9 * (n + 1) * (n + 2));
}

/// Chernoff's bound: a Poisson count is this far from its mean with a chance below exp(-result).
double poisson_surprise(double count, double mean) {
  return (count > 0 ? count * std::log(count / mean) : 0) - (count - mean);
}

/// Whether a shape that was measured with so many degrees of freedom is surely above `most`. The
/// bound is Chernoff's, for a chi-squared variable.
bool is_surely_above(double most, double shape, std::uint64_t freedom) {
  const double ratio = std::pow(shape / most, 2);
  return ratio > 1 &&
         static_cast<double>(freedom) / 2 * (ratio - 1 - std::log(ratio)) > level(freedom + 1);
}

}  // namespace

RangeCheck::RangeCheck(const reference::JobSettings& settings)
    : mjct_{nearest_double(settings.mjct_min), nearest_double(settings.mjct_max)},
      mttf_{nearest_double(settings.mttf_min), nearest_double(settings.mttf_max)},
      sigma_(nearest_double(settings.sigma)),
      least_outlier_(leeway(1, 0)) {}

double RangeCheck::Tally::shape() const {
  const auto n = static_cast<double>(timed);
  return std::sqrt(std::max(squared_logs - logs * logs / n, 0.0) / (n - 1));
}

// A normal variable is z deviations above its mean with a chance below exp(-z^2 / 2).
double RangeCheck::leeway(std::uint64_t count, std::uint64_t asked) const {
  return sigma_ * std::sqrt(2 * level(asked) / static_cast<double>(count)) + rounding_allowance;
}

void RangeCheck::add(reference::WorkerId worker, double fraction, const CompactJob::Task& task,
                     bool is_bare) {
  const double duration = task.duration.roughly();
  constexpr double largest = 1e300;  // Keeps every sum finite.
  const double ratio = duration > 0 ? duration / fraction : 0;
  const double time = ratio < largest ? ratio : largest;
  const double log = time > 0 ? std::log(time / mjct_.high) : 0;
  for (Tally* tally : {&workers_[worker], &everyone_}) {
    ++tally->tasks;
    tally->timed += time > 0 ? 1 : 0;
    tally->failures += task.failed_at ? 1 : 0;
    tally->sum = std::min(tally->sum + time, largest);
    tally->logs += log;
    tally->squared_logs += log * log;
    tally->exposure = std::min(
        tally->exposure + (task.failed_at ? task.failed_at->roughly() : duration), largest);
    tally->doubt = std::min(tally->doubt + (is_bare && task.failed_at ? duration : 0), largest);
    tally->has_outlier =
        tally->has_outlier || (log > least_outlier_ && log > leeway(1, tally->tasks));
  }
}

// Real times are never quite log-normal, so only twice the stated shape and a tenth counts.
bool RangeCheck::is_too_varied(const Tally& tally) const {
  return tally.timed >= 2 && is_surely_above(2 * sigma_ + 0.1, tally.shape(), tally.timed - 1);
}

// Each worker's times are taken around its own mean, since the means may well differ. One worker's
// quirks weigh little in a crew, so less is allowed for them.
std::optional<Contradiction> RangeCheck::crew_is_too_varied() const {
  double squares = 0;
  std::uint64_t freedom = 0;
  for (const auto& [worker, tally] : workers_) {
    if (tally.timed >= 2) {
      squares += std::pow(tally.shape(), 2) * static_cast<double>(tally.timed - 1);
      freedom += tally.timed - 1;
    }
  }
  const double shape = freedom > 0 ? std::sqrt(squares / static_cast<double>(freedom)) : 0;
  if (!is_surely_above(1.2 * sigma_ + 0.05, shape, freedom)) {
    return std::nullopt;
  }
  return Contradiction{Kind::too_varied, std::nullopt, everyone_.tasks, everyone_.failures, shape};
}

// A logarithm's mean is that of the mean time, less half the squared shape.
bool RangeCheck::is_too_slow(const Tally& tally) const {
  return tally.mean() > mjct_.high &&
         (tally.has_outlier || (&tally != &everyone_ && is_too_varied(tally)) ||
          tally.logs / static_cast<double>(tally.timed) > leeway(tally.timed, tally.timed));
}

bool RangeCheck::is_too_quick(const Tally& tally) const {
  const double least = std::log(mjct_.low / mjct_.high) - sigma_ * sigma_ / 2;
  return tally.mean() < mjct_.low &&
         (tally.timed == 0 ||
          tally.logs / static_cast<double>(tally.timed) < least - leeway(tally.timed, tally.timed));
}

bool RangeCheck::is_too_slow(reference::WorkerId worker) const {
  const auto found = workers_.find(worker);
  return found != workers_.end() && is_too_slow(found->second);
}

std::vector<Contradiction> RangeCheck::judge(const Tally& tally,
                                             std::optional<reference::WorkerId> worker) const {
  std::vector<Contradiction> found;
  const auto report = [&](Kind kind, double observed) {
    found.push_back({kind, worker, tally.tasks, tally.failures, observed});
  };
  if (is_too_slow(tally)) {
    report(Kind::too_slow, tally.mean());
  } else if (is_too_quick(tally)) {
    report(Kind::too_quick, tally.mean());
  } else if (worker && is_too_varied(tally)) {  // Different workers may well have different means.
    report(Kind::too_varied, tally.shape());
  }
  const auto failures = static_cast<double>(tally.failures);
  const double expected =
      std::clamp(failures, tally.exposure / mttf_.high, (tally.exposure + tally.doubt) / mttf_.low);
  if (expected > 0 && poisson_surprise(failures, expected) > level(tally.failures)) {
    report(failures > expected ? Kind::fails_often : Kind::fails_seldom,
           (tally.exposure + tally.doubt / 2) / std::max(failures, 1.0));
  }
  return found;
}

std::vector<Contradiction> RangeCheck::contradictions() const {
  std::vector<Contradiction> all;
  for (const auto& [worker, tally] : workers_) {
    const std::vector<Contradiction> own = judge(tally, worker);
    all.insert(all.end(), own.begin(), own.end());
  }
  std::ranges::stable_sort(all, {}, &Contradiction::worker);
  if (everyone_.tasks > 0) {
    for (const Contradiction& shared : judge(everyone_, std::nullopt)) {
      if (std::ranges::count(all, shared.kind, &Contradiction::kind) == 0) {
        all.push_back(shared);
      }
    }
  }
  if (const std::optional<Contradiction> crew = crew_is_too_varied();
      crew && (workers_.size() > 1 || !is_too_varied(everyone_))) {
    all.insert(all.begin(), *crew);
  }
  return all;
}

}  // namespace tducb::properties::detail
