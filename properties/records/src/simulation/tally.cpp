#include "simulation/tally.hpp"

#include <algorithm>
#include <array>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace tducb::properties {
namespace {

JobFigures<double> figures_of(const fast::Totals& totals) {
  return {totals.total_cost, totals.total_payment, static_cast<double>(totals.winners)};
}

JobFigures<double> per_job(const fast::Totals& optimum, const JobFigures<CompensatedSum>& excess,
                           std::uint64_t jobs) {
  const auto count = static_cast<double>(jobs);
  const JobFigures<double> best = figures_of(optimum);
  return {best.cost + excess.cost.value() / count, best.payment + excess.payment.value() / count,
          best.winners + excess.winners.value() / count};
}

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

std::vector<std::uint64_t> curve_jobs(std::uint64_t jobs) {
  // Round numbers that are about evenly spaced on a logarithmic axis.
  constexpr std::array<std::uint64_t, 20> steps{10, 11, 12, 14, 16, 18, 20, 22, 25, 28,
                                                32, 36, 40, 45, 50, 56, 63, 70, 80, 90};
  std::vector<std::uint64_t> marks;
  for (std::uint64_t scale = 1; marks.empty() || marks.back() < jobs; scale *= 10) {
    for (const std::uint64_t step : steps) {
      marks.push_back(std::min(jobs, step * scale / 10));
    }
  }
  marks.erase(std::unique(marks.begin(), marks.end()), marks.end());
  return marks;
}

void Tally::add(const fast::JobSummary& job) {
  ++jobs_;
  last_ = figures_of(job.totals);
  const JobFigures<double> best = figures_of(optimum_);
  stretch_excess_.cost.add(last_.cost - best.cost);
  stretch_excess_.payment.add(last_.payment - best.payment);
  stretch_excess_.winners.add(last_.winners - best.winners);
  if (!job.optimal_set) {
    last_other_set_ = jobs_;
  }
  tasks_ += job.totals.winners;
  failures_ += job.failures;
  late_tasks_ += job.late_tasks;
  late_jobs_ += job.late_tasks > 0 ? 1 : 0;
  violations_ += job.violations;
  uncovered_ += job.totals.shortfall > 0 ? 1 : 0;
}

void Tally::mark() {
  excess_.cost.add(stretch_excess_.cost.value());
  excess_.payment.add(stretch_excess_.payment.value());
  excess_.winners.add(stretch_excess_.winners.value());
  points_.push_back(
      {per_job(optimum_, stretch_excess_, jobs_ - stretch_start_), excess_.cost.value()});
  stretch_excess_ = {};
  stretch_start_ = jobs_;
}

ExperimentResult summarize(std::span<const Tally> runs, std::span<const std::uint64_t> marks) {
  ExperimentResult result{
      .optimal = figures_of(runs.front().optimum_),
      .last = estimate_figures(runs, [](const Tally& run) { return run.last_; }),
      .mean = estimate_figures(
          runs, [](const Tally& run) { return per_job(run.optimum_, run.excess_, run.jobs_); })};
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
