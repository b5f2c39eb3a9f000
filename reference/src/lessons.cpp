#include "lessons.hpp"

#include <algorithm>
#include <utility>

#include "learners.hpp"

namespace tducb::reference {

Mechanism::Lessons::Lessons(const JobSettings& settings, std::unique_ptr<Learner> learner)
    : settings_(settings), learner_(std::move(learner)) {}

void Mechanism::Lessons::expect(std::uint64_t job, WorkerId worker) {
  records_[worker].unlearnt[job] = std::nullopt;
}

void Mechanism::Lessons::finish(std::uint64_t job, WorkerId worker, const Task& task) {
  auto& unlearnt = records_[worker].unlearnt;
  unlearnt[job] = task;
  while (!unlearnt.empty() && unlearnt.begin()->second) {
    observe(worker, *unlearnt.begin()->second);
    unlearnt.erase(unlearnt.begin());
  }
}

void Mechanism::Lessons::forget(std::uint64_t job, WorkerId worker) {
  records_[worker].unlearnt.erase(job);
}

void Mechanism::Lessons::give_up(std::uint64_t job, WorkerId worker) {
  forget(job, worker);
  ++records_[worker].given_up;
}

void Mechanism::Lessons::observe(WorkerId worker, const Task& task) {
  learner_->observe(worker, task);
  Record& record = records_[worker];
  ++record.learnt;
  record.exposure = shortened(record.exposure + exactly(task.failed_at.value_or(task.duration)));
}

Indices Mechanism::Lessons::indices(WorkerId worker, std::uint64_t job) const {
  Indices known = learner_->indices(worker, job);
  const auto found = records_.find(worker);
  if (found == records_.end() || found->second.given_up == 0) {
    return known;
  }
  const Record& record = found->second;
  const Rational given_up = record.given_up;
  Indices wider{settings_.mjct_min, settings_.mjct_max, settings_.mttf_min, settings_.mttf_max};
  if (record.learnt > 0) {
    // They may have been its slowest tasks. The variance bounds what that hides of the mean.
    const Enclosure variance = expm1(exactly(settings_.sigma * settings_.sigma));
    const Rational hidden = sqrt(variance * exactly(given_up / Rational(record.learnt))).upper;
    if (hidden < 1) {
      wider.mjct_upper = known.mjct_upper / (1 - hidden);
    }
  }
  if (record.exposure.lower > 0) {
    // Each may have failed at once.
    wider.mttf_lower = known.mttf_lower / (1 + known.mttf_lower * given_up / record.exposure.lower);
  }
  wider = within_ranges(wider, settings_);
  // A learner of the user's own may be more cautious than the ranges.
  wider.mjct_upper = std::max(wider.mjct_upper, known.mjct_upper);
  wider.mttf_lower = std::min(wider.mttf_lower, known.mttf_lower);
  return wider;
}

}  // namespace tducb::reference
