#include "verify/aiming.hpp"

#include <algorithm>

#include "basics/words.hpp"
#include "laws/table.hpp"
#include "markets/table.hpp"
#include "remedies/mender.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

/// Whole searches that may follow the first. Each mends one kind of trouble, and there are four.
constexpr int most_further_searches = 6;
/// A survey takes its cases from among the first so many.
constexpr std::uint64_t surveyed_among = 1000;
/// The part of a time limit that choosing a fit may take.
constexpr double fitting_part = 0.4;

std::string advice_on(const Narrowings& chosen, const Report& tried) {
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
  if (chosen.size() == 1 && chosen.front().option == "scales" && broken.empty()) {
    text = "It fails only at very large or very small scales. ";
  }
  return text + "With " + spaced(words_of(chosen)) + ", " +
         (broken.empty()
              ? "it passes."
              : listed(broken) + (broken.size() > 1 ? " are" : " is") + " still violated.");
}

/// A violation under narrower options is one under the wider, and may be the plainer of the two.
void take_violations(Report& report, const Report& tried) {
  for (std::size_t place = 0; place < report.laws.size(); ++place) {
    LawResult& own = report.laws[place];
    const LawResult& other = tried.laws[place];
    if (other.counterexample &&
        (!own.counterexample || is_plainer(*other.counterexample, *own.counterexample))) {
      own.counterexample = other.counterexample;
      own.largest = other.largest;
      own.dearest = other.dearest;
      own.largest_gain = other.largest_gain;
    }
  }
}

class Aimer {
 public:
  Aimer(const Plan& plan, const Aiming& aiming)
      : plan_(plan),
        aiming_(aiming),
        subject_(*aiming.subjects.checked.front()),
        clock_([this] { return is_told_to_stop(); }, {}, aiming.time),
        trials_(*market_of(plan), subject_, clock_,
                [this](const Plan& complete) { return auctions_of(complete, aiming_.subjects); }),
        bench_{[this](const Plan& some) { return completed(some, aiming_.subjects); },
               std::bind_front(&Aimer::survey, this)},
        mender_(plan, aiming.given, trials_, bench_) {}

  Aimed with_remedy() {
    const Plan whole = bench_.complete(plan_);
    Report report = search(
        whole, {.wants_time = [&](const Report& so_far) { return may_be_mended(so_far, whole); }},
        {});
    Report tried = report;

    for (int round = 0; round < most_further_searches && mends(tried); ++round) {
      const bool was_misshapen = is_misshapen(tried);
      const Narrowings chosen = mender_.chosen();
      // Where only a pass would do, the first suspect is enough to say that there is none.
      const bool needs_pass = !was_misshapen && verdict(report) == Verdict::violation;
      Plan narrow = bench_.complete(mender_.plan());
      narrow.fail_fast = narrow.fail_fast || needs_pass;
      tried = search(narrow, {.confirms = !needs_pass}, words_of(chosen));
      if (tried.interrupted) {
        break;
      }
      if (!needs_pass) {
        take_violations(report, tried);
      }
      // Options that end a trouble are worth giving even if a flaw is left. A tolerance is not.
      const Verdict judged = verdict(tried);
      if (judged == Verdict::pass ||
          (judged == Verdict::violation && was_misshapen && !is_misshapen(tried))) {
        report.remedy = {words_of(chosen), advice_on(chosen, tried), judged};
      }
    }
    return {whole, std::move(report)};
  }

  Aimed with_fit() {
    patience_ = fitting_part;
    attempt([&] {
      mender_.fit();
      return true;
    });
    patience_ = 1;
    Aimed aimed = fitted_search();
    // What one shard goes on to find must not change its fit, since the others may not find it.
    for (int round = 0;
         round < most_further_searches && plan_.shard.count == 1 && !plan_.seconds &&
         verdict(aimed.report) != Verdict::pass &&
         attempt([&] { return !mender_.shows_a_lie(aimed.report); }) && mends(aimed.report);
         ++round) {
      Aimed next = fitted_search();
      if (next.report.interrupted) {
        break;
      }
      aimed = std::move(next);
    }
    return aimed;
  }

 private:
  [[nodiscard]] bool is_told_to_stop() const {
    return (aiming_.stop && aiming_.stop()) ||
           (plan_.seconds && clock_.now() > patience_ * *plan_.seconds);
  }

  /// False if the trials were stopped, or the subject broke down in them.
  bool attempt(const std::function<bool()>& trials) {
    try {
      const Watch watch(clock_, {&subject_});
      return trials();
    } catch (const Stopped&) {
      return false;
    } catch (const SubjectFailure&) {
      return false;
    }
  }

  bool mends(const Report& report) {
    return !report.interrupted && !report.memory && !is_told_to_stop() &&
           may_be_mended(report, mender_.plan()) && attempt([&] { return mender_.mend(report); });
  }

  Report search(Plan complete, const Manner& manner, std::span<const std::string> remedy) {
    for (Subject* subject : {&subject_, aiming_.subjects.against}) {
      if (subject != nullptr) {
        subject->restart();
        subject->resume();
      }
    }
    if (complete.seconds) {
      complete.seconds = std::max(*complete.seconds - clock_.now(), *complete.seconds / 100);
    }
    return aiming_.search(complete, manner, remedy);
  }

  Report survey(Plan some, std::uint64_t cases, const Bench::Choice& choice) {
    some.shard = {};
    some.fail_fast = false;
    some.seconds.reset();
    Plan whole = bench_.complete(some);
    whole.cases = std::min(*whole.cases, surveyed_among);
    const Source source = auctions_of(whole, aiming_.subjects);
    std::uint64_t index = 0;
    const auto next_case = [&] {
      while (choice && index < *whole.cases && !choice(source(index).question)) {
        ++index;
      }
      return cases-- > 0 ? index++ : *whole.cases;
    };
    Report report =
        run_plan(aiming_.subjects, whole, {[this] { return is_told_to_stop(); }, next_case},
                 aiming_.time, {.confirms = false, .is_survey = true});
    subject_.watch(&clock_);
    return report;
  }

  Aimed fitted_search() {
    Aimed aimed{bench_.complete(mender_.plan())};
    aimed.report = search(aimed.plan, {}, {});
    Narrowings needed = mender_.chosen();
    std::erase_if(needed, [&](const Narrowing& narrowing) {
      return narrowing.option == "skip-errors" && !aimed.report.errors.example;
    });
    aimed.report.fitted = words_of(needed);
    return aimed;
  }

  const Plan& plan_;
  const Aiming& aiming_;
  Subject& subject_;
  double patience_ = 1;  // The part of the time limit after which trials stop.
  Clock clock_;
  Trials trials_;
  Bench bench_;
  Mender mender_;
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
