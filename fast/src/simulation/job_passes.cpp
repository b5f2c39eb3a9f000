#include "simulation/job_passes.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simulation/job_passes.cpp"
#include <hwy/foreach_target.h>

#include "clearing/premium_curve-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

Supply measure_supply(const double* capacities, std::size_t end) {
  const std::size_t whole = end - end % hn::Lanes(d);
  Vector total = hn::IfThenElseZero(hn::FirstN(d, end - whole), hn::Load(d, capacities + whole));
  Vector largest = total;
  for (std::size_t i = 0; i < whole; i += hn::Lanes(d)) {
    const Vector capacity = hn::Load(d, capacities + i);
    total = hn::Add(total, capacity);
    largest = hn::Max(largest, capacity);
  }
  return {hn::GetLane(hn::SumOfLanes(d, total)), hn::GetLane(hn::MaxOfLanes(d, largest))};
}

HWY_INLINE double sum_in_fixed_order(const Lanes& x) {
  return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
}

JobSummary add_up(const Crew& crew, const double* shares, std::size_t end,
                  const double* true_capacities, const Tariff tariff) {
  const VectorPremium premium_for(tariff.premium);
  JobSummary summary;
  Lanes costs;
  Lanes payments;
  for (std::size_t first = 0; first < max_lanes; first += hn::Lanes(d)) {
    Vector total_cost = hn::Zero(d);
    Vector total_payment = hn::Zero(d);
    for (std::size_t i = first; i < end; i += max_lanes) {
      const Vector share = hn::Load(d, shares + i);
      const Vector cost = hn::Mul(hn::Load(d, &crew.cost[i]), share);
      const Vector payment = hn::Add(hn::Mul(hn::Set(d, tariff.price), share),
                                     premium_for(hn::Sub(share, hn::Set(d, tariff.spare))));
      total_cost = hn::Add(total_cost, cost);
      total_payment = hn::Add(total_payment, hn::Max(payment, cost));
      summary.totals.winners += hn::CountTrue(d, hn::Gt(share, hn::Zero(d)));
      summary.violations += hn::CountTrue(d, hn::Gt(share, hn::Load(d, true_capacities + i)));
    }
    hn::StoreU(total_cost, d, &costs[first]);
    hn::StoreU(total_payment, d, &payments[first]);
  }
  summary.totals.total_cost = sum_in_fixed_order(costs);
  summary.totals.total_payment = sum_in_fixed_order(payments);
  return summary;
}

// Nobody can foretell a failure, so the vector loop only marks them: a branch in it would be
// mispredicted at each one.
std::size_t perform(Crew& crew, const double* shares, std::size_t end, double tasks,
                    double late_after, PerformanceColumns& columns) {
  const double* const factors = crew.draws.completion_factors(end);
  const double* const mjcts = crew.mjct.data();
  double* const lives = crew.life.data();
  double* const samples = columns.samples.data();
  double* const durations = columns.durations.data();
  double* const exposures = columns.exposures.data();
  const Vector task = hn::Set(d, 1 / tasks);
  std::size_t late_tasks = 0;
  for (std::size_t start = 0; start < end; start += word_size) {
    std::uint64_t failed = 0;
    for (std::size_t i = start; i < std::min(start + word_size, end); i += hn::Lanes(d)) {
      const Vector share = hn::Load(d, shares + i);
      const Vector sample = hn::IfThenElseZero(
          hn::Gt(share, hn::Zero(d)), hn::Mul(hn::Load(d, mjcts + i), hn::LoadU(d, factors + i)));
      const Vector duration = hn::Mul(hn::Mul(share, task), sample);
      const Vector life = hn::Load(d, lives + i);
      const Mask fails = hn::Lt(life, duration);
      hn::Store(sample, d, samples + i);
      hn::Store(duration, d, durations + i);
      hn::Store(hn::Min(life, duration), d, exposures + i);
      hn::Store(hn::IfThenElse(fails, life, hn::Sub(life, duration)), d, lives + i);
      late_tasks += hn::CountTrue(d, hn::Gt(duration, hn::Set(d, late_after)));
      failed |= std::uint64_t{bits_of(fails)} << (i - start);
    }
    columns.failed[start / word_size] = failed;
  }
  for (std::size_t start = 0; start < end; start += word_size) {
    for_each_bit(columns.failed[start / word_size], start, [&](std::size_t rank) {
      columns.failures.push_back({rank, crew.fail(rank)});
    });
  }
  return late_tasks;
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

HWY_EXPORT(measure_supply);
HWY_EXPORT(add_up);
HWY_EXPORT(perform);

Supply measure_supply(const double* capacities, std::size_t end) {
  return HWY_DYNAMIC_DISPATCH(measure_supply)(capacities, end);
}

JobSummary add_up(const Crew& crew, const double* shares, std::size_t end,
                  const double* true_capacities, const Tariff& tariff) {
  return HWY_DYNAMIC_DISPATCH(add_up)(crew, shares, end, true_capacities, tariff);
}

Performance perform(Crew& crew, const double* shares, std::size_t end, double tasks,
                    double late_after, PerformanceColumns& columns) {
  columns.failures.clear();
  const std::size_t late_tasks =
      HWY_DYNAMIC_DISPATCH(perform)(crew, shares, end, tasks, late_after, columns);
  return {end,
          columns.samples.data(),
          columns.durations.data(),
          columns.exposures.data(),
          columns.failures,
          late_tasks};
}

}  // namespace tducb::fast
#endif
