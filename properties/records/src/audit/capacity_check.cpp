#include "audit/capacity_check.hpp"

#include <algorithm>
#include <utility>

namespace tducb::properties::audit {
namespace {

using detail::nearest_double;

/// A capacity may be off by one part in this many. Logarithms, roots and long sums leave more noise
/// than one job's clearing does.
constexpr int learner_precision = 1'000'000'000;

/// A capacity that falls short by more than this part was not rounded, but cut.
constexpr double least_cut = 0.05;

/// The capacities that are neither a finding nor lower than they might be.
template <class Number>
std::pair<Number, Number> unremarkable(const Number& allowed, const Number& tolerance,
                                       const Number& task) {
  const Number slack = allowed / learner_precision + tolerance;
  return {allowed - slack - task, allowed + slack};
}

reference::Terms terms_for_learning(const AuditTerms& terms) {
  return {.rule = terms.rule, .settings = *terms.settings, .explore_first = terms.explore_first};
}

}  // namespace

CapacityCheck::CapacityCheck(const AuditTerms& terms, detail::Arithmetic arithmetic)
    : terms_(terms),
      history_(terms_for_learning(terms), terms.learner, arithmetic),
      rough_tolerance_(nearest_double(terms.tolerance.capacity)) {}

/// A reading of `above` is always exact, and leaves its capacity in `allowed_`.
CapacityCheck::Reading CapacityCheck::read(detail::TaskHistory& history,
                                           const detail::CompactJob& job, std::size_t bid) {
  const detail::CompactNumber& capacity = job.auction.capacities[bid];
  const std::optional<detail::Interval> near = history.capacity(job.workers[bid], job.number);
  if (near && capacity.is_short() && job.auction.demand.is_short()) {
    const auto least = unremarkable(near->low * rough_demand_, rough_tolerance_, rough_task_);
    const auto most = unremarkable(near->high * rough_demand_, rough_tolerance_, rough_task_);
    const double recorded = capacity.roughly();
    const double error = 0x1p-48 * (most.second + rough_task_ + recorded);
    if (recorded + error < least.first) {
      return {Level::below, near->low * rough_demand_};
    }
    if (recorded - error > most.first && recorded + error < least.second) {
      return {};
    }
  }
  if (reference::Indices indices = history.indices(job.workers[bid], job.number);
      indices != known_) {
    allowed_ = pessimistic_capacity(*terms_.settings, indices, demand_);
    range_ = unremarkable(allowed_, terms_.tolerance.capacity, task_);
    known_ = std::move(indices);
  }
  const Rational recorded = capacity.exact();
  if (recorded < range_.first) {
    return {Level::below, nearest_double(allowed_)};
  }
  return {recorded > range_.second ? Level::above : Level::right};
}

// Nobody can use more than the demand, and `clear` itself holds back a worker who is too slow.
void CapacityCheck::note_cut(const detail::CompactJob& job, std::size_t bid, double allowed) {
  const double most = job.auction.capacities[bid].roughly() + rough_tolerance_ + rough_task_;
  if (most < (1 - least_cut) * std::min(allowed, rough_demand_) &&
      !history_.is_too_slow(job.workers[bid])) {
    cuts_.push_back({bid, allowed});
  }
}

std::uint64_t CapacityCheck::check(const detail::CompactJob& job, std::vector<Finding>& findings) {
  demand_ = job.auction.demand.exact();
  task_ = terms_.tasks ? demand_ / Rational(*terms_.tasks) : Rational(0);
  rough_demand_ = nearest_double(demand_);
  rough_task_ = nearest_double(task_);
  known_.reset();
  cuts_.clear();
  std::uint64_t below = 0;
  for (std::size_t bid = 0; bid < job.workers.size(); ++bid) {
    const Reading reading = read(history_, job, bid);
    if (reading.level == Level::above) {
      findings.push_back({Law::pessimism, Finding::Field::capacity, bid,
                          job.auction.capacities[bid].exact(), allowed_});
    } else if (reading.level == Level::below) {
      ++below;
      note_cut(job, bid, reading.allowed);
    }
  }
  return below;
}

void CapacityCheck::learn(const detail::CompactJob& job, const detail::CompactNumbers& shares) {
  history_.learn(job, shares);
}

}  // namespace tducb::properties::audit
