#include "simulation/tally.hpp"

#include <algorithm>
#include <array>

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

JobFigures<double> Tally::optimal() const { return figures_of(optimum_); }

JobFigures<double> Tally::mean() const { return per_job(optimum_, excess_, jobs_); }

void Tally::add(const fast::JobSummary& job) {
  ++jobs_;
  last_ = figures_of(job.totals);
  const JobFigures<double> best = optimal();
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

}  // namespace tducb::properties
