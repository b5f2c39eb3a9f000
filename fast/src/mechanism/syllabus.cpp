#include "mechanism/syllabus.hpp"

#include <algorithm>
#include <utility>

#include "learning/learners.hpp"

namespace tducb::fast {

Syllabus::Syllabus(const JobSettings& settings, std::unique_ptr<Learner> learner)
    : widest_{settings.mjct_min, settings.mjct_max, settings.mttf_min, settings.mttf_max},
      relative_variance_(narrowed<Rough>(relative_variance(priors_of(settings)))),
      learner_(std::move(learner)) {
  if (!learner_) {
    throw InvalidInput("a mechanism needs a learner");
  }
}

void Syllabus::reserve(WorkerId worker, std::uint64_t job) { pupils_[worker].queue[job].reset(); }

void Syllabus::finish(WorkerId worker, std::uint64_t job, const Task& task) {
  Pupil& pupil = pupils_[worker];
  if (pupil.queue.empty()) {
    show(worker, pupil, task);
    return;
  }
  pupil.queue[job] = task;
  for (auto next = pupil.queue.begin(); next != pupil.queue.end() && next->second;
       next = pupil.queue.erase(next)) {
    show(worker, pupil, *next->second);
  }
}

void Syllabus::give_up(WorkerId worker, std::uint64_t job) {
  Pupil& pupil = pupils_[worker];
  pupil.queue.erase(job);
  ++pupil.quits;
  has_quits_ = true;
}

void Syllabus::observe(WorkerId worker, const Task& task) { show(worker, pupils_[worker], task); }

void Syllabus::show(WorkerId worker, Pupil& pupil, const Task& task) {
  learner_->observe(worker, task);
  ++pupil.shown;
  pupil.exposure = pupil.exposure + exactly<Fine>(task.failed_at.value_or(task.duration));
}

// With g quits for n tasks shown, the MJCT is divided by 1 - sqrt(v g / n), and the failure rate
// grows by g / exposure. A user's own learner may be outside the ranges already, and then stays so.
Indices Syllabus::indices(WorkerId worker, std::uint64_t job) const {
  const Indices learnt = learner_->indices(worker, job);
  const auto found = has_quits_ ? pupils_.find(worker) : pupils_.end();
  if (found == pupils_.end() || found->second.quits == 0) {
    return learnt;
  }
  const Pupil& pupil = found->second;
  constexpr auto rough = exactly<Rough>;
  const auto quits = counted<Rough>(pupil.quits);
  Indices result = widest_;
  if (pupil.shown > 0) {
    const Rough seen =
        rough(1) - square_root(relative_variance_ * quits / counted<Rough>(pupil.shown));
    result.mjct_upper =
        std::min(widest_.mjct_upper,
                 quotient_or(widest_.mjct_upper, rough(learnt.mjct_upper), seen).upper());
  }
  if (const auto exposure = narrowed<Rough>(pupil.exposure); exposure.lower() > 0) {
    const Rough mttf = rough(learnt.mttf_lower);
    result.mttf_lower =
        std::max(widest_.mttf_lower, (mttf / (rough(1) + mttf * quits / exposure)).lower());
  }
  result.mjct_upper = std::max(result.mjct_upper, learnt.mjct_upper);
  result.mttf_lower = std::min(result.mttf_lower, learnt.mttf_lower);
  return result;
}

void keep_task(Archive& archive, Task& task) {
  archive.keep_all(task.fraction, task.duration, task.failed_at);
}

void Syllabus::keep(Archive& archive) {
  static_cast<FormulaLearner&>(*learner_).keep(archive);
  archive.keep(has_quits_);
  archive.keep_map(pupils_, [&](Pupil& pupil) {
    archive.keep_all(pupil.shown, pupil.quits, pupil.exposure);
    archive.keep_map(pupil.queue, [&](std::optional<Task>& waiting) {
      archive.keep_if_set(waiting, [&](Task& task) { keep_task(archive, task); });
    });
  });
}

}  // namespace tducb::fast
