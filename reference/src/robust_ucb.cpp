// The paper's learner: Robust UCB on completion times, and on the delta surrogate for failures.
#include <algorithm>
#include <map>

#include "learners.hpp"
#include "require.hpp"
#include "truncated_mean.hpp"

namespace tducb::reference {
namespace {

/// L = 4 ln max(t, 2), for a confidence of 1 - t^-4. The last is kept, since a job's workers share
/// it.
const Enclosure& confidence_level(std::uint64_t job) {
  thread_local std::uint64_t known_job = 0;
  thread_local Enclosure known_level;
  if (job != known_job) {
    known_level = exactly(4) * log(exactly(std::max<std::uint64_t>(job, 2)));
    known_job = job;
  }
  return known_level;
}

class RobustUcb final : public Learner {
 public:
  explicit RobustUcb(const JobSettings& settings)
      : settings_(settings),
        mjct_moment_(exactly(settings.mjct_max * settings.mjct_max) *
                     (exactly(1) + expm1(exactly(settings.sigma * settings.sigma)))),
        mttf_moment_(exactly(2 * settings.mttf_max * settings.mttf_max)) {}

  void observe(WorkerId worker, const Task& task) override {
    validate(task);
    Record& record = records_[worker];
    record.completion.add(task.duration / task.fraction, mjct_moment_);
    if (task.duration < settings_.delta) {
      return;  // Too short to be a trial, whatever happened in it.
    }
    if (task.failed_at && *task.failed_at <= settings_.delta) {
      record.failure.add(settings_.delta * Rational(record.successes), mttf_moment_);
      record.successes = 0;
    } else {
      ++record.successes;
    }
  }

  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override {
    require_job_number(job);
    Enclosure mjct{settings_.mjct_min, settings_.mjct_max};
    Enclosure mttf{settings_.mttf_min, settings_.mttf_max};
    if (const auto found = records_.find(worker); found != records_.end()) {
      const Record& record = found->second;
      const Enclosure& level = confidence_level(job);
      mjct = record.completion.bounds(mjct_moment_, level, settings_.radius_factor);
      if (!record.failure.empty()) {
        mttf = record.failure.bounds(mttf_moment_, level, settings_.radius_factor);
      }
    }
    return within_ranges({mjct.lower, mjct.upper, mttf.lower, mttf.upper}, settings_);
  }

 private:
  struct Record {
    TruncatedMean completion;
    TruncatedMean failure;
    std::uint64_t successes = 0;  // Trials since the last failure: the paper's eta.
  };

  JobSettings settings_;
  Enclosure mjct_moment_;  // The paper's u-rho.
  Enclosure mttf_moment_;  // The paper's u-beta.
  std::map<WorkerId, Record> records_;
};

}  // namespace

std::unique_ptr<Learner> make_robust_ucb(const JobSettings& settings) {
  return std::make_unique<RobustUcb>(settings);
}

}  // namespace tducb::reference
