#include "verify/aiming.hpp"

#include <algorithm>

#include "basics/words.hpp"
#include "markets/table.hpp"
#include "results/set_aside.hpp"
#include "results/verdict.hpp"
#include "verify/surveying.hpp"

namespace tducb::checker {
namespace {

/// Each whole search for a remedy, and each preview, may bring a trouble that the last did not.
constexpr int most_remedies = 4;
constexpr int most_previews = 4;
/// The cases of a preview, a fraction of a second of a quick Python function; or its runs of jobs.
constexpr std::uint64_t previewed_cases = 30;
constexpr std::uint64_t previewed_runs = 2;
/// Under a time limit, the parts of it by which timing and previews end. Trials may take longer,
/// since a search without their choice could accuse a subject that is only careless.
constexpr double timing_part = 0.1;
constexpr double previewing_part = 0.2;
constexpr double choosing_part = 0.4;
/// A fitted search leaves the surveys the time of so many previewed cases, within these parts of
/// what is left. A remedy's search leaves half, since another may follow.
constexpr double cases_kept_for_surveys = 400;
constexpr Range<double> part_for_surveys{0.1, 0.4};
constexpr double remedy_search_part = 0.5;

bool is_misshapen(const Report& report) {
  return (report.failure && report.errors.example) || is_mostly_left_out(report) ||
         std::ranges::any_of(report.laws, [](const LawResult& result) {
           return result.counterexample && result.counterexample->is_impossible;
         });
}

/// Whether some option might end the report's troubles. It asks nothing, so it errs towards yes.
bool may_be_mended(const Report& report, const Plan& asked) {
  const auto is_beyond_excuse = [&](const LawResult& result) {
    const std::optional<Counterexample>& found = result.counterexample;
    return found && found->law != "learner-agreement" && !is_vast(asked, found->witness.truth) &&
           !is_faint(*found) &&
           found->amount > 2 * std::max(quantity_scale(found->witness.truth), Rational(1));
  };
  return !report.interrupted && !report.memory &&
         (is_misshapen(report) || (verdict(report) == Verdict::violation &&
                                   std::ranges::none_of(report.laws, is_beyond_excuse)));
}

std::string advice_for(const Narrowings& chosen, const std::vector<std::string>& words,
                       const Report& tried) {
  std::string text;
  for (const Narrowing& narrowing : chosen) {
    text += narrowing.diagnosis + ' ';
  }
  std::vector<std::string> broken;
  for (const LawResult& result : tried.laws) {
    if (result.counterexample) {
      broken.push_back(result.law);
    }
  }
  text += words == words_of(chosen) ? "" : "Its errors are of the size of rounding. ";
  return text + "With " + spaced(words) + ", " +
         (broken.empty()
              ? "it passes."
              : listed(broken) + (broken.size() > 1 ? " are" : " is") + " still violated.");
}

/// A violation under narrower options is one under the wider. It takes the place of another if it
/// is plainer, or if the other may be rounding and it is not.
void take_findings(Report& report, const Report& tried, bool is_past_rounding) {
  for (std::size_t place = 0; place < report.laws.size(); ++place) {
    LawResult& own = report.laws[place];
    const std::optional<Counterexample>& found = tried.laws[place].counterexample;
    if (found &&
        (!own.counterexample || is_past_rounding || is_plainer(*found, *own.counterexample))) {
      own.take_violation(tried.laws[place]);
    }
    for (const SetAside& entry : tried.set_aside) {
      if (entry.found.law == own.law && !own.counterexample) {
        set_aside(report, entry);
      }
    }
  }
}

class Aimer {
 public:
  Aimer(const Plan& plan, const Aiming& aiming)
      : asked_(plan),
        aiming_(aiming),
        planner_{[this](const Plan& some) { return completed(some, aiming_.subjects); },
                 [this](const Plan& complete) { return auctions_of(complete, aiming_.subjects); }},
        whole_(planner_.complete(plan)),
        clock_([this] { return is_told_to_stop(); }, {}, aiming.time),
        bare_{*market_of(plan), whole_,     *aiming.subjects.checked.front(),
              clock_,           behaviour_, aiming.subjects.against},
        trials_(bare_, asked_, aiming.given, planner_) {}

  Aimed with_fit() {
    if (!bare_.market.about().has_runs && asked_.auctions.empty()) {
      trials_.require(ordinary_scales());
    }
    trials_.require(skipping_errors());
    const Excuses excuses = choose(true);
    Aimed aimed{planner_.complete(narrowed(asked_, excuses.chosen))};
    const double kept =
        std::clamp(cases_kept_for_surveys * seconds_for_a_case_ / seconds_for(1).value_or(1),
                   part_for_surveys.least, part_for_surveys.most);
    Report& report = aimed.report = search(aimed.plan, {.excuser = excuses}, {}, 1 - kept);
    Narrowings named = excuses.chosen;
    for (const Counterexample* found : add_surveys(report, excuses, 1)) {
      // Whoever copies the fit must not lose this violation by it.
      std::erase_if(named, [&](const Narrowing& one) { return leaves_out(one, *found); });
    }
    std::erase_if(named, [&](const Narrowing& one) {
      return one.option == "skip-errors" && !report.errors.example;
    });
    report.fitted = words_of(named);
    return aimed;
  }

  Aimed with_remedy() {
    Report report = search(
        whole_, {.wants_time = [&](const Report& so_far) { return may_be_mended(so_far, asked_); }},
        {}, 1);
    if (!may_be_mended(report, asked_) || is_told_to_stop()) {
      return {whole_, std::move(report)};
    }
    // Where only a pass would do, the first violation is enough to say that there is none.
    const bool needs_pass = !is_misshapen(report);
    bool is_news = learn(report);
    std::set<std::vector<std::string>> searched;
    for (int round = 0; round < most_remedies && !is_told_to_stop(); ++round) {
      const Excuses excuses = choose(is_news);
      const std::vector<std::string> words = words_of(excuses.chosen);
      if (!searched.insert(words).second || (!is_news && !is_all_excused(report, excuses))) {
        break;
      }
      Plan narrow = planner_.complete(narrowed(asked_, excuses.chosen));
      narrow.fail_fast = narrow.fail_fast || needs_pass;
      Report tried = search(narrow, {.excuser = excuses},
                            words.empty() ? std::vector<std::string>{"other options"} : words,
                            remedy_search_part);
      is_news = is_misshapen(tried) && !tried.interrupted && learn(tried);
      if (!is_news && !is_misshapen(tried) && (!needs_pass || verdict(tried) == Verdict::pass)) {
        report.remedy = remedy_after(tried, excuses);
      }
      take_findings(report, tried, needs_pass);
      if (!is_news) {
        break;
      }
    }
    return {whole_, std::move(report)};
  }

 private:
  [[nodiscard]] bool is_told_to_stop() const {
    return (aiming_.stop && aiming_.stop()) ||
           (asked_.seconds && clock_.now() > std::min(*asked_.seconds, deadline_));
  }

  /// So much of the time that is left, if there is a limit.
  [[nodiscard]] std::optional<double> seconds_for(double part) const {
    return asked_.seconds ? std::optional(std::max(part * (*asked_.seconds - clock_.now()),
                                                   *asked_.seconds / 100))
                          : std::nullopt;
  }

  /// False if the trials were stopped, or the subject broke down in them.
  bool attempt(const std::function<bool()>& trials) {
    try {
      const Watch watch(clock_, {&bare_.subject, bare_.against});
      return trials();
    } catch (const Stopped&) {
      return false;
    } catch (const SubjectFailure&) {
      return false;
    }
  }

  bool learn(const Report& report) {
    return attempt([&] { return trials_.learn(report); });
  }

  /// Trials choose the narrowings, and a preview of the search shows whether they missed a trouble.
  /// No shard's own cases have a say, so all shards choose alike.
  Excuses choose(bool narrows) {
    const double started = clock_.now();
    const double left = seconds_for(1).value_or(0);
    if (const auto finer = finer_tolerance(asked_, bare_.subject.traits().tolerance.gain)) {
      trials_.require(*finer);
    }
    deadline_ = started + timing_part * left;
    attempt([&] {
      if (asked_.fit) {
        trials_.time();
      }
      return true;
    });
    Excuses excuses;
    for (int round = 1; round <= most_previews; ++round) {
      deadline_ = started + choosing_part * left;
      const bool has_chosen = attempt([&] {
        excuses = excuses_for(narrows ? trials_.choose() : trials_.likeliest());
        excuses.other_reads_quantities = trials_.other_reads_quantities();
        return true;
      });
      if (!has_chosen) {
        // Out of time, it takes the commonest carelessness for granted. Surveys see to the rest.
        const bool is_late =
            asked_.fit && is_told_to_stop() && bare_.market.about().capacities != Capacities::one;
        excuses = excuses_for(trials_.likeliest(is_late ? Symptom::single_units : Symptom::none));
        break;
      }
      deadline_ = started + previewing_part * left;
      const Report seen = round < most_previews ? preview(excuses) : Report{};
      excuses.rounding.learn(seen);
      if (!narrows || !learn(seen)) {
        break;
      }
    }
    deadline_ = std::numeric_limits<double>::infinity();
    return excuses;
  }

  [[nodiscard]] Excuses excuses_for(Narrowings chosen) const {
    const Plan plan = planner_.complete(narrowed(asked_, chosen));
    return {asked_, aiming_.given, std::move(chosen), {precisions_under(plan, planner_)}};
  }

  /// The first cases of the search, with nothing confirmed. A slow subject's fit has none.
  Report preview(const Excuses& excuses) {
    Plan plan = planner_.complete(narrowed(asked_, excuses.chosen));
    plan.shard = {};
    plan.fail_fast = false;
    plan.seconds.reset();
    plan.cases = bare_.market.about().has_runs          ? previewed_runs
                 : asked_.fit && trials_.slowness() > 3 ? 0
                                                        : previewed_cases / trials_.slowness();
    const double started = clock_.now();
    Report seen =
        run_plan(aiming_.subjects, plan, {[this] { return is_told_to_stop(); }}, aiming_.time,
                 {.confirms = false, .is_survey = true, .excuser = excuses});
    if (seen.cases > 0) {
      seconds_for_a_case_ = (clock_.now() - started) / static_cast<double>(seen.cases);
    }
    return seen;
  }

  bool is_all_excused(const Report& report, Excuses excuses) {
    excuses.rounding.solver_error = largest_solver_error();
    Shielded shielded(bare_.subject, bare_.against, bare_.market);
    const Setup setup{bare_.market, whole_,     shielded.subject(),
                      clock_,       behaviour_, shielded.against()};
    return verdict(report) == Verdict::violation && attempt([&] {
             return std::ranges::all_of(report.laws, [&](const LawResult& result) {
               // A stored witness does not say which of a law's values it is about.
               return !result.counterexample || is_faint(*result.counterexample) ||
                      excuses(setup, *result.counterexample);
             });
           });
  }

  Report search(Plan complete, Manner manner, std::span<const std::string> remedy, double part) {
    for (Subject* subject : {&bare_.subject, bare_.against}) {
      if (subject != nullptr) {
        subject->restart();
        subject->resume();
      }
    }
    complete.seconds = seconds_for(part);
    manner.searches_before = searches_++;
    return aiming_.search(complete, manner, remedy);
  }

  [[nodiscard]] bool leaves_out(const Narrowing& narrowing, const Counterexample& found) const {
    Plan plan = narrowed(asked_, {narrowing});
    plan.floor = asked_.floor == plan.floor ? std::optional(found.witness.truth.floor) : plan.floor;
    return !is_within(bare_.market, plan, found.witness.truth) ||
           (found.witness.lie && !has_planned_numbers(bare_.market, plan, *found.witness.lie));
  }

  std::vector<const Counterexample*> add_surveys(Report& report, Excuses excuses, double part) {
    excuses.rounding.learn(report);
    return Surveyor{aiming_, planner_, trials_}.add_to(report, excuses, seconds_for(part),
                                                       searches_++);
  }

  /// The remedy that a search under these narrowings has earned, if any: they must hide nothing.
  std::optional<Remedy> remedy_after(Report& tried, Excuses excuses) {
    const auto has_excuse = [&](Excuse::Kind kind) {
      return std::ranges::any_of(tried.set_aside,
                                 [&](const SetAside& entry) { return entry.excuse.kind == kind; });
    };
    const std::vector<std::string> searched = words_of(excuses.chosen);
    if (verdict(tried) == Verdict::pass && has_excuse(Excuse::Kind::scale)) {
      excuses.chosen.push_back(ordinary_scales());
    }
    const Report before = tried;
    if (!add_surveys(tried, excuses, remedy_search_part).empty() ||
        verdict(tried) == Verdict::inconclusive || has_excuse(Excuse::Kind::no_answer)) {
      return std::nullopt;
    }
    if (verdict(tried) == Verdict::violation) {
      return searched.empty()
                 ? std::nullopt
                 : std::optional(Remedy{searched, advice_for(excuses.chosen, searched, tried),
                                        Verdict::violation});
    }
    const std::vector<std::string> words = with_excuses(words_of(excuses.chosen), before);
    Plan plan = narrowed(asked_, excuses.chosen);
    for (const auto& [found, excuse] : before.set_aside) {
      if (excuse.option == "--tolerance") {
        plan.tolerance = std::max(plan.tolerance.value_or(0), excuse.allowed);
      } else if (excuse.option == "--payment-tolerance") {
        plan.payment_tolerance = std::max(plan.payment_tolerance, excuse.allowed);
      } else if (excuse.kind == Excuse::Kind::rounding) {
        whole_prices().apply(plan);
      }
    }
    plan.fail_fast = true;
    if (words.empty() || (words != searched && verdict(search(planner_.complete(plan), {}, words,
                                                              1)) != Verdict::pass)) {
      return std::nullopt;
    }
    return Remedy{words, advice_for(excuses.chosen, words, tried), Verdict::pass,
                  excuses.chosen.empty() && plan.prices == asked_.prices};
  }

  const Plan& asked_;
  const Aiming& aiming_;
  Planner planner_;
  Plan whole_;
  double deadline_ = std::numeric_limits<double>::infinity();  // Of the trials, under a time limit.
  double seconds_for_a_case_ = std::numeric_limits<double>::infinity();
  Clock clock_;
  Behaviour behaviour_;
  Setup bare_;
  Trials trials_;
  std::uint64_t searches_ = 0;
};

}  // namespace

Aimed aimed_search(const Plan& plan, const Aiming& aiming) {
  const Plan whole = completed(plan, aiming.subjects);
  // A built-in mechanism or a specimen takes any auction, and has its own tolerance.
  if (aiming.subjects.checked.front()->traits().deterministic) {
    return {whole, aiming.search(whole, {}, {})};
  }
  Aimer aimer(plan, aiming);
  return plan.fit ? aimer.with_fit() : aimer.with_remedy();
}

}  // namespace tducb::checker
