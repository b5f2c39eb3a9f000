// What the runs of an experiment say together: means, with their 95% confidence intervals.
#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "simulation/tally.hpp"

namespace tducb::properties {
namespace {

template <class Measure>
Estimate estimate(std::span<const Tally> runs, const Measure& measure) {
  const auto count = static_cast<double>(runs.size());
  const double first = measure(runs.front());
  double offset = 0;
  for (const Tally& run : runs) {
    offset += (measure(run) - first) / count;
  }
  Estimate result{first + offset};
  if (runs.size() > 1) {
    double squares = 0;
    for (const Tally& run : runs) {
      squares += (measure(run) - result.mean) * (measure(run) - result.mean);
    }
    result.margin = quantile(boost::math::students_t(count - 1), 0.975) *
                    std::sqrt(squares / (count - 1) / count);
  }
  return result;
}

template <class Measure>
JobFigures<Estimate> estimate_figures(std::span<const Tally> runs, const Measure& measure) {
  return {estimate(runs, [&](const Tally& run) { return measure(run).cost; }),
          estimate(runs, [&](const Tally& run) { return measure(run).payment; }),
          estimate(runs, [&](const Tally& run) { return measure(run).winners; })};
}

}  // namespace

ExperimentResult summarize(std::span<const Tally> runs, std::span<const std::uint64_t> marks) {
  ExperimentResult result{
      .optimal = runs.front().optimal(),
      .last = estimate_figures(runs, [](const Tally& run) { return run.last_; }),
      .mean = estimate_figures(runs, [](const Tally& run) { return run.mean(); })};
  for (std::size_t i = 0; i < marks.size(); ++i) {
    result.curve.push_back(
        {marks[i], estimate_figures(runs, [&](const Tally& run) { return run.points_[i].per_job; }),
         estimate(runs, [&](const Tally& run) { return run.points_[i].regret; })});
  }
  result.regret = result.curve.back().regret;

  std::uint64_t last_other_set = 0;
  for (const Tally& run : runs) {
    last_other_set = std::max(last_other_set, run.last_other_set_);
    result.tasks += run.tasks_;
    result.failures += run.failures_;
    result.late_tasks += run.late_tasks_;
    result.late_jobs += run.late_jobs_;
    result.constraint_violations += run.violations_;
    result.uncovered_jobs += run.uncovered_;
  }
  if (last_other_set < marks.back()) {
    result.optimal_set_from = last_other_set + 1;
  }
  return result;
}

}  // namespace tducb::properties
