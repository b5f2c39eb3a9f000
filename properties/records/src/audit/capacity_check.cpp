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

/// The job, with each failure that has no time put at its task's end.
detail::CompactJob with_late_failures(detail::CompactJob job) {
  for (std::size_t bid = 0; bid < job.tasks.size(); ++bid) {
    if (job.tasks[bid] && job.bare_failure(bid).value_or(false)) {
      job.tasks[bid]->failed_at = job.tasks[bid]->duration;
    }
  }
  return job;
}

}  // namespace

CapacityCheck::CapacityCheck(const AuditTerms& terms, detail::Arithmetic arithmetic)
    : terms_(terms),
      arithmetic_(arithmetic),
      rough_tolerance_(nearest_double(terms.tolerance.capacity)) {
  if (terms.outcome_delay > max_outcome_delay) {
    throw reference::InvalidInput("the outcome delay must be at most " +
                                  std::to_string(max_outcome_delay));
  }
  while (histories_.size() <= terms.outcome_delay) {
    histories_.emplace_back(terms_for_learning(terms), terms.learner, arithmetic);
  }
}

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
      !history().is_too_slow(job.workers[bid])) {
    cuts_.push_back({bid, allowed});
  }
}

void CapacityCheck::check_high(const detail::CompactJob& job, std::size_t bid,
                               std::vector<Finding>& findings) {
  Rational most = allowed_;
  for (std::uint64_t delay = 0; delay < histories_.size(); ++delay) {
    for (std::deque<detail::TaskHistory>* learners : {&histories_, &generous_}) {
      if (learners->empty()) {
        continue;
      }
      if (read((*learners)[delay], job, bid).level != Level::above) {
        delay_needed_ = std::max(delay_needed_, delay);
        return;
      }
      most = std::max(most, allowed_);
    }
  }
  findings.push_back(
      {Law::pessimism, Finding::Field::capacity, bid, job.auction.capacities[bid].exact(), most});
}

bool CapacityCheck::check_low(const detail::CompactJob& job, std::size_t bid, double allowed) {
  for (std::uint64_t delay = 1; delay < histories_.size(); ++delay) {
    const Reading earlier = read(histories_[delay], job, bid);
    if (earlier.level != Level::below) {
      return false;
    }
    allowed = std::min(allowed, earlier.allowed);
  }
  note_cut(job, bid, allowed);
  return true;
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
    const Reading reading = read(histories_.front(), job, bid);
    if (reading.level == Level::above) {
      check_high(job, bid, findings);
    } else if (reading.level == Level::below && check_low(job, bid, reading.allowed)) {
      ++below;
    }
  }
  return below;
}

void CapacityCheck::learn(const detail::CompactJob& job, const detail::CompactNumbers& shares) {
  histories_.front().learn(job, shares);
  for (std::size_t delay = 1; delay <= unseen_.size(); ++delay) {
    histories_[delay].learn(unseen_[delay - 1].first, unseen_[delay - 1].second);
  }
  while (!job.bare_failures.empty() && generous_.size() < histories_.size()) {
    generous_.emplace_back(terms_for_learning(terms_), terms_.learner, arithmetic_);
  }
  for (std::size_t delay = 0; delay <= unseen_.size() && !generous_.empty(); ++delay) {
    generous_[delay].learn(with_late_failures(delay == 0 ? job : unseen_[delay - 1].first),
                           delay == 0 ? shares : unseen_[delay - 1].second);
  }
  if (terms_.outcome_delay > 0) {
    unseen_.emplace_front(job, shares);
    unseen_.resize(std::min<std::size_t>(unseen_.size(), terms_.outcome_delay));
  }
}

}  // namespace tducb::properties::audit
