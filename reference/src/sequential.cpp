// Confidence sequences that hold at all times and for all workers at once. The letters are those of
// the derivation in docs/learning.md.
#include <algorithm>
#include <map>

#include "enclosure.hpp"
#include "learners.hpp"
#include "require.hpp"

namespace tducb::reference {
namespace {

class Sequential final : public Learner {
 public:
  explicit Sequential(const JobSettings& settings)
      : settings_(settings),
        relative_variance_(expm1(exactly(settings.sigma * settings.sigma))),
        clip_(clip_factor * settings.mjct_max) {}

  void observe(WorkerId worker, const Task& task) override {
    validate(task);
    const auto [place, is_new] = records_.try_emplace(worker);
    Record& record = place->second;
    if (is_new) {
      // These shares of the error probability sum to all of it over ids 0, 1, 2, ...
      const Rational id = worker;
      const Rational budget = settings_.error_probability * budget_workers /
                              ((id + budget_workers) * (id + budget_workers + 1));
      record.mttf_level = log(exactly(2 / budget));
      record.mjct_level = log(exactly(4 * sample_doublings / budget));
    }
    const Rational sample = task.duration / task.fraction;
    ++record.tasks;
    record.sum = shortened(record.sum + exactly(sample));
    record.clipped_sum = shortened(record.clipped_sum + exactly(std::min(sample, clip_)));
    record.exposure = shortened(record.exposure + exactly(task.failed_at.value_or(task.duration)));
    record.failures += task.failed_at ? 1 : 0;
  }

  [[nodiscard]] Indices indices(WorkerId worker, std::uint64_t job) const override {
    require_job_number(job);
    Enclosure mjct{settings_.mjct_min, settings_.mjct_max};
    Enclosure mttf{settings_.mttf_min, settings_.mttf_max};
    if (const auto found = records_.find(worker); found != records_.end()) {
      mjct = mjct_bounds(found->second);
      if (found->second.exposure.lower > 0) {
        mttf = mttf_bounds(found->second);
      }
    }
    return within_ranges({mjct.lower, mjct.upper, mttf.lower, mttf.upper}, settings_);
  }

 private:
  struct Record {
    Enclosure mjct_level;  // l
    Enclosure mttf_level;  // ln(2/a)
    std::uint64_t tasks = 0;
    std::uint64_t failures = 0;
    Enclosure sum;
    Enclosure clipped_sum;
    Enclosure exposure;  // E: time worked up to a first error.
  };

  /// Bernstein's maximal inequality, on each doubling of the number of samples.
  [[nodiscard]] Enclosure mjct_bounds(const Record& record) const {
    const Rational n = record.tasks;
    const Rational spread = 2 * sqrt(relative_variance_ * record.mjct_level / exactly(n)).upper;
    const Rational skew = 2 * record.mjct_level.upper / (3 * n);
    const Rational width = spread + skew;
    return {record.clipped_sum.lower / n - (settings_.mjct_max * spread + clip_ * skew),
            width < 1 ? record.sum.upper / n / (1 - width) : settings_.mjct_max};
  }

  /// The gamma mixture martingale on censored exposure.
  [[nodiscard]] Enclosure mttf_bounds(const Record& record) const {
    const Enclosure& exposure = record.exposure;
    const Enclosure failures = exactly(record.failures);
    const Enclosure prior = exactly(settings_.mttf_max);
    // Only the upper end of c is used. So each logarithm is taken of one point, at half the work.
    const auto log1p_above = [](const Enclosure& x) { return log1p(exactly(shortened(x).upper)); };
    Rational c = (record.mttf_level + log1p_above(exposure / prior)).upper;
    if (record.failures > 0) {
      c += (failures * log1p_above(prior / exposure) -
            log1p(exactly(stirling_factor) * failures) / exactly(2))
               .upper;
    }
    const Rational root = sqrt(exactly(2 * c) * failures).upper;
    const Rational fewest = failures.lower - root;
    return {exposure.lower / (failures.upper + root + c),
            fewest > 0 ? exposure.upper / fewest : settings_.mttf_max};
  }

  JobSettings settings_;
  Enclosure relative_variance_;  // v
  Rational clip_;                // K
  std::map<WorkerId, Record> records_;
};

}  // namespace

std::unique_ptr<Learner> make_sequential(const JobSettings& settings) {
  return std::make_unique<Sequential>(settings);
}

}  // namespace tducb::reference
