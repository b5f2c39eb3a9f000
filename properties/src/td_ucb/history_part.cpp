#include <algorithm>

#include "laws/table.hpp"
#include "markets/rounds.hpp"
#include "markets/table.hpp"
#include "questions/fingerprint.hpp"
#include "search/shrinking/shrink.hpp"
#include "td_ucb/history_check.hpp"
#include "td_ucb/parts.hpp"

namespace tducb::checker {
namespace {

/// Every number is rounded, so that the subject and the reference learner see the very same ones.
Question fitted_history(Question history, Numbers numbers) {
  const auto fit = [numbers](Rational& value) { value = fitted(value, numbers); };
  for_each_price(history, fit);
  for (auto& [name, value] : history.run->terms) {
    fit(value);
  }
  for (Script& script : history.scripts) {
    change_tasks(script, [&](Tasks& tasks) {
      std::ranges::for_each(tasks.completion_times, fit);
      for (std::optional<Rational>& time : tasks.failure_times) {
        time = time ? std::optional(fitted(*time, numbers)) : std::nullopt;
      }
    });
  }
  return history;
}

/// The simplest like it that a bounded search finds.
Counterexample shrunk(JobSubject& subject, Counterexample found, Clock& clock) {
  const Law* law = law_named(found.law);
  const auto still_fails = [&](const Question& candidate) {
    // Only doubles, so that every subject sees the history as it is written.
    if (candidate != fitted_history(candidate, Numbers::doubles)) {
      return false;
    }
    std::optional<Counterexample> again =
        check_history(subject, candidate, {&law, 1}, clock).laws[law->name].violation;
    clock.check();
    found = again.value_or(found);
    return again.has_value();
  };
  const Plan plan;
  Behaviour behaviour;
  const Question start = found.history.value();
  shrink({td_ucb_histories(), plan, subject, clock, behaviour}, start, still_fails, clock.limit());
  return found;
}

class HistoryPart final : public Search::Part {
 public:
  HistoryPart(const Plan& plan, std::vector<JobSubject*> subjects)
      : plan_(plan), subjects_(std::move(subjects)) {
    std::ranges::transform(plan.laws, std::back_inserter(laws_), law_named);
    std::erase_if(laws_, [](const Law* law) { return !applies_to_histories(*law); });
  }

  void check(Search& search) override {
    if (laws_.empty()) {
      return;
    }
    const Question history =
        search.stream(Stream::history).wholly_from(td_ucb_histories().questions(plan_, {}));
    // It was asked, even if the case is cut short.
    search.findings().questions.add(Fingerprint(history).value());
    ++search.counts().runs;
    for (JobSubject* subject : subjects_) {
      for (const auto& [law, found] :
           check_history(*subject, history, laws_, search.clock()).laws) {
        search.counts(law).checks += found.checks;
        search.counts(law).history_steps += found.jobs;
        LawResult& result = search.findings(law);
        result.largest_gain = std::max(result.largest_gain, found.largest_gain);
        if (found.violation && !result.counterexample) {
          search.keep(shrunk(*subject, *found.violation, search.clock()));
        }
      }
      search.clock().check();
    }
  }

 private:
  const Plan& plan_;
  std::vector<JobSubject*> subjects_;
  std::vector<const Law*> laws_;
};

}  // namespace

std::unique_ptr<Search::Part> history_part(const Plan& plan, std::vector<JobSubject*> subjects) {
  return std::make_unique<HistoryPart>(plan, std::move(subjects));
}

Ruling replay_history(const Counterexample& saved, JobSubject& subject, Clock& clock) {
  const Law* law = law_named(saved.law);
  const Question history = fitted_history(*saved.history, subject.traits().numbers);
  const HistoryFindings::OfLaw found =
      check_history(subject, history, {&law, 1}, clock).laws[law->name];
  if (found.violation) {
    return {Verdict::violation, found.violation};
  }
  if (clock.is_over() || found.checks == 0) {
    return {.doubt = {Doubt::Kind::scenario_cut_short}};
  }
  return {Verdict::pass};
}

}  // namespace tducb::checker
