// Saving a mechanism, and restoring it.
#include <algorithm>
#include <string>

#include "mechanism/state.hpp"
#include "refusal.hpp"

namespace tducb::fast {
namespace {

std::string term_text(double value) { return to_text(value); }
std::string term_text(std::uint64_t value) { return std::to_string(value); }

template <class Value>
std::string term_text(const std::optional<Value>& value) {
  return value ? term_text(*value) : "not set";
}

void keep_terms(Archive& archive, const Terms& terms, LearnerKind learner) {
  const auto same = [&]<class Value>(const std::string& name, const Value& given) {
    Value saved = archive.is_restoring() ? Value{} : given;
    archive.keep(saved);
    if (saved != given) {
      throw InvalidInput("the state was saved under other terms: " + name + " was " +
                         term_text(saved) + ", and is now " + term_text(given));
    }
  };
  const JobSettings& settings = terms.settings;
  same("the number of the rule", static_cast<std::uint64_t>(terms.rule));
  same("the number of the learner", static_cast<std::uint64_t>(learner));
  same("demand", terms.demand);
  same("floor", terms.floor);
  same("ceiling", terms.ceiling);
  same("tasks", terms.tasks);
  same("explore_first", terms.explore_first);
  same("open_for", terms.open_for);
  same("deadline", settings.constraints.deadline);
  same("epsilon", settings.constraints.epsilon);
  same("mjct_min", settings.mjct_min);
  same("mjct_max", settings.mjct_max);
  same("mttf_min", settings.mttf_min);
  same("mttf_max", settings.mttf_max);
  same("sigma", settings.sigma);
  same("delta", settings.delta);
  same("radius_factor", settings.radius_factor);
  same("error_probability", settings.error_probability);
  same("late_probability", settings.late_probability);
}

}  // namespace

void Mechanism::State::keep(Archive& archive) {
  keep_terms(archive, terms, *learner);
  archive.keep(jobs_cleared);
  archive.keep_list(jobs, [&](OpenJob& job) {
    archive.keep_list(job.tasks, [&](GivenTask& given) {
      archive.keep_all(given.worker, given.is_open, given.is_finished);
      keep_task(archive, given.task);
    });
  });
  syllabus.keep(archive);
  monitor.keep(archive);
}

std::string Mechanism::save() const {
  if (!state_->learner) {
    throw InvalidInput("only a mechanism that was made from a LearnerKind can be saved");
  }
  Archive archive;
  state_->keep(archive);
  return archive.finish();
}

Mechanism Mechanism::restore(const Terms& terms, LearnerKind learner, std::string_view saved) {
  Mechanism mechanism(terms, learner);
  State& state = *mechanism.state_;
  Archive archive(saved);
  state.keep(archive);
  archive.finish();
  Archive::require(state.jobs.size() <= state.jobs_cleared && state.jobs_cleared < job_limit);
  std::uint64_t number = state.jobs_cleared - state.jobs.size();
  for (OpenJob& job : state.jobs) {
    job.number = ++number;
    job.teaches = terms.schedule().learns_from(number);
    job.open_tasks = std::ranges::count(job.tasks, true, &GivenTask::is_open);
  }
  return mechanism;
}

}  // namespace tducb::fast
