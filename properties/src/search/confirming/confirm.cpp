// Each step ends in a Ruling: confirmed (a violation), refuted (a pass), or undecided. A step that
// the clock stopped is undecided, and never refutes.
#include "search/confirming/confirm.hpp"

#include <algorithm>

#include "basics/words.hpp"
#include "questions/complexity.hpp"
#include "search/chance/variation.hpp"
#include "search/confirming/repeats.hpp"
#include "search/confirming/run_story.hpp"
#include "search/shrinking/shrink.hpp"
#include "search/shrinking/smaller.hpp"

namespace tducb::checker {
namespace {

Ruling out_of_time() { return {.doubt = {Doubt::Kind::out_of_time}}; }

/// Where a witness comes from.
enum class Origin {
  search,  ///< It was just seen to break the law, and may be shrunk.
  file,    ///< It may have been mended since, and stays as it is.
};

class Confirmation {
 public:
  Confirmation(const Setup& setup, const Law& law, Origin origin, ErrorBudget& errors, Draw& draw)
      : setup_(setup),
        law_(law),
        is_fresh_(origin == Origin::search),
        errors_(errors),
        draw_(draw) {}

  Ruling run(const Witness& suspect, std::uint64_t first_draws,
             std::function<void()> before_long_test = {}) {
    before_long_test_ = std::move(before_long_test);
    first_draws_ = first_draws;
    Ruling ruling = decide(suspect);
    if (ruling.counterexample) {
      tell_run(setup_, law_, *ruling.counterexample);
    }
    return ruling;
  }

 private:
  Ruling decide(const Witness& suspect) {
    if (law_.judged == Judged::by_frequency ||
        (law_.judged == Judged::on_means && setup_.averages())) {
      return in_expectation(suspect);
    }
    const bool is_steady = setup_.subject.traits().deterministic &&
                           (setup_.against == nullptr || setup_.against->traits().deterministic);
    try {
      return is_steady ? once(suspect) : repeatedly(suspect);
    } catch (const Stopped&) {
      return out_of_time();
    }
  }

  /// For a subject that is known never to vary.
  Ruling once(Witness suspect) {
    suspect.focus.reset();
    const Witness simple = simplest(suspect);
    const Clock::Grace grace(setup_.clock, is_fresh_ ? tuning::interrupted_seconds : 0);
    Ruling ruling = judge(setup_, law_, simple);
    if (ruling.verdict == Verdict::pass && simple != suspect) {
      ruling = judge(setup_, law_, suspect);
    }
    if (ruling.verdict == Verdict::pass && is_fresh_) {
      return {.doubt = {Doubt::Kind::not_confirmed}};
    }
    return ruling;
  }

  /// For a subject that has not varied so far: a few repeats, shrinking, and then many repeats.
  Ruling repeatedly(const Witness& suspect) {
    const Clock& clock = setup_.clock;
    const std::uint64_t few =
        suspect.truth.run ? tuning::fewest_repeated_runs : tuning::first_repeats;
    Repeats first =
        repeat(setup_, law_, suspect, {few, tuning::first_repeats_part * clock.limit()}, draw_);
    if (std::optional<Ruling> ruling = unless_steady(suspect, first)) {
      return *std::move(ruling);
    }
    const Witness simple = simplest(suspect);
    // A counterexample must show in a new process too, as it will for whoever replays it.
    if (is_fresh_) {
      restart_if_quick(setup_);
    }
    Repeats last = repeat(setup_, law_, simple, last_goal(simple), draw_);
    if (last.count == 0) {
      return ruling_on(std::move(first));
    }
    if (std::optional<Ruling> ruling = unless_steady(simple, last)) {
      return *std::move(ruling);
    }
    return ruling_on(std::move(last));
  }

  [[nodiscard]] RepeatGoal last_goal(const Witness& witness) const {
    const Clock& clock = setup_.clock;
    return {witness.truth.run ? std::max(tuning::repeated_jobs / jobs_in(witness.truth),
                                         tuning::fewest_repeated_runs)
                              : tuning::conclusive_repeats,
            clock.has_limit() ? tuning::last_repeats_part * clock.limit()
                              : tuning::last_repeats_seconds};
  }

  /// The ruling, unless the repeats leave a fixed violation standing.
  std::optional<Ruling> unless_steady(const Witness& witness, const Repeats& repeats) {
    if (repeats.count == 0 || repeats.doubt) {
      return repeats.doubt ? Ruling{.doubt = repeats.doubt} : out_of_time();
    }
    const bool vanished = is_fresh_ && repeats.broken == 0;
    if (vanished && !repeats.answers_vary) {
      const Question* lie = witness.lie ? &*witness.lie : nullptr;
      note_variation(setup_, {.question = witness.truth, .before = lie}, draw_);
      setup_.behaviour.gambles =
          setup_.behaviour.gambles || (law_.counts_money && law_.judged == Judged::on_means);
    }
    if (law_.judged == Judged::every_draw) {
      return std::nullopt;
    }
    if (vanished || repeats.amount_varies || setup_.averages()) {
      Witness focused = witness;
      focused.focus =
          repeats.found ? repeats.found->witness.focus : witness.focus.value_or(Focus{0});
      return in_expectation(focused);
    }
    return repeats.broken == 0 ? std::optional(Ruling{Verdict::pass}) : std::nullopt;
  }

  Ruling ruling_on(Repeats repeats) {
    if (!repeats.found) {
      return is_fresh_ ? Ruling{.doubt = {Doubt::Kind::not_repeated}} : Ruling{Verdict::pass};
    }
    Counterexample& found = *repeats.found;
    if (repeats.broken < repeats.count) {
      found.notes.emplace_back("The subject's answers vary, and only some of them show this");
    } else if (repeats.answers_vary) {
      found.explanation +=
          ". Its answers differed when asked again, but each showed this same violation";
    }
    if (law_.judged == Judged::on_means && repeats.count < tuning::conclusive_repeats) {
      found.few_repeats = repeats.count;
      found.notes.push_back(describe_few_repeats(found));
    }
    try_other_seeds(found);
    return {Verdict::violation, std::move(found)};
  }

  /// A subject that draws from the seed is judged on every draw, which its maker may not intend.
  void try_other_seeds(Counterexample& found) {
    constexpr std::uint32_t first_seed = 1001;  // Well away from those that shrinking prefers.
    if (!found.witness.truth.seed || law_.judged != Judged::on_means || setup_.clock.is_over()) {
      return;
    }
    const std::uint32_t seeds =
        found.witness.truth.run || setup_.is_slow() ? tuning::other_run_seeds : tuning::other_seeds;
    std::uint32_t broken = 0;
    Witness reseeded = found.witness;
    reseeded.focus.reset();
    const Clock::Grace grace(setup_.clock, tuning::interrupted_seconds);
    try {
      for (std::uint32_t seed = first_seed; seed < first_seed + seeds; ++seed) {
        reseeded.truth.seed = seed;
        if (reseeded.lie) {
          reseeded.lie->seed = seed;
        }
        broken += judge(setup_, law_, reseeded).counterexample ? 1 : 0;
      }
    } catch (const Stopped&) {
      return;
    }
    if (broken < seeds) {
      found.notes.push_back(
          "It depends on the seed: it goes away under " + std::to_string(seeds - broken) + " of " +
          std::to_string(seeds) +
          " other seeds. If the claim is only about means, give --in-expectation");
    }
  }

  /// For a subject that draws lots: a first look, shrinking, and then the test on fresh draws. If
  /// the clock stops the first look, the whole case is dropped, as when it stops a sweep.
  Ruling in_expectation(const Witness& suspect) {
    const Estimate look =
        estimate(setup_, law_, suspect, first_draws_, most_draws(suspect.truth) / 4, draw_);
    if (!look.is_promising) {
      setup_.behaviour.credit -= static_cast<std::int64_t>(
          2 * look.draws *
          std::max<std::size_t>(suspect.truth.bids.size() / tuning::offers_per_credit, 1));
      return {Verdict::pass};
    }
    if (before_long_test_) {
      before_long_test_();
    }
    try {
      const auto [simple, simple_look] = simplest_in_expectation(suspect, look);
      const Clock::Grace grace(setup_.clock, 0);
      const Ruling ruling = test_mean(setup_, law_, simple, simple_look, errors_, draw_);
      return ruling.verdict == Verdict::pass && simple != suspect
                 ? test_mean(setup_, law_, suspect, look, errors_, draw_)
                 : ruling;
    } catch (const Stopped&) {
      return out_of_time();
    }
  }

  /// A simpler witness must keep half of the mean gain.
  std::pair<Witness, Estimate> simplest_in_expectation(const Witness& suspect,
                                                       const Estimate& look) {
    Estimate best = look;
    std::uint64_t work = 0;
    const auto still_promises = [&](const Witness& candidate) {
      if (work > tuning::mean_shrinking_work) {
        return false;
      }
      const Estimate other =
          estimate(setup_, law_, candidate, (look.draws + 1) / 2, 2 * look.draws, draw_);
      work += other.draws * jobs_in(candidate.truth);
      const bool holds = other.is_promising && other.mean >= look.mean / 2;
      best = holds ? other : best;
      return holds;
    };
    const double seconds = tuning::other_step_part * setup_.clock.limit();
    Witness simple = is_fresh_ ? shrink(setup_, law_, suspect, still_promises, seconds) : suspect;
    return {std::move(simple), best};
  }

  /// Simplicity is not bought with a gain so small that it looks like rounding.
  Witness simplest(const Witness& suspect) {
    if (!is_fresh_) {
      return suspect;
    }
    const Setup finder = setup_.for_finding();
    Witness start = suspect;
    start.focus.reset();  // The breach may move to another bidder.
    std::optional<Rational> enough;
    std::uint64_t restarts = 0;
    std::optional<Counterexample> plainest;  // No simpler witness may be less plain.
    const auto still_fails = [&](const Witness& candidate) {
      if (!enough) {
        plainest = judge(finder, law_, start).counterexample;
        enough = std::min(
            plainest ? plainest->amount / plainest->scale / tuning::kept_part_of_breach : 0,
            reference::fraction(1, tuning::visible_breach_part));
      }
      if (restarts >= tuning::restarts_in_shrinking) {
        return false;
      }
      Draw unused{rc::Random()};
      Answers answers =
          std::move(ask_repeatedly(finder, law_, candidate, 1, unused, Seeds::same).front());
      restarts += answers.lapse() != nullptr && answers.lapse()->is_dear() ? 1 : 0;
      std::optional<Counterexample> found =
          judge(finder, law_, candidate, std::move(answers)).counterexample;
      if (!found || found->amount / found->scale <= *enough ||
          (law_.counts_money && plainest && is_plainer(*plainest, *found))) {
        return false;
      }
      plainest = std::move(found);
      return true;
    };
    // Time is kept for the last repeats, but shrinking gets some of even a short time.
    const Clock& clock = setup_.clock;
    const double seconds =
        std::max((tuning::overtime - tuning::last_repeats_part) * clock.limit() - clock.now(),
                 tuning::other_step_part * clock.limit());
    Witness best = shrink(finder, law_, start, still_fails,
                          finder.subject.traits().deterministic ? clock.limit() : seconds);
    search_smaller(finder, law_, Witness(best), [&](Witness other) {
      other.focus.reset();
      if (!still_fails(other)) {
        return false;
      }
      other = shrink(finder, law_, other, still_fails, tuning::other_step_part * clock.limit());
      if (complexity(other) < complexity(best)) {
        best = std::move(other);
      }
      return true;
    });
    return best;
  }

  const Setup& setup_;
  const Law& law_;
  bool is_fresh_;
  ErrorBudget& errors_;
  Draw& draw_;
  std::uint64_t first_draws_ = 0;
  std::function<void()> before_long_test_;
};

}  // namespace

Ruling confirm(const Setup& setup, const Law& law, const Witness& suspect, ErrorBudget& errors,
               Draw& draw, std::function<void()> before_long_test) {
  const std::uint64_t fewest =
      suspect.truth.run ? tuning::first_look_runs : tuning::first_look_draws;
  return Confirmation(setup, law, Origin::search, errors, draw)
      .run(suspect, std::max(fewest, 2 * setup.behaviour.depth), std::move(before_long_test));
}

Ruling confirm_saved(const Setup& setup, const Law& law, const Witness& witness,
                     std::uint64_t draws) {
  ErrorBudget errors(0);
  Draw draw{rc::Random(1)};
  const std::uint64_t fewest =
      witness.truth.run ? tuning::saved_look_runs : tuning::saved_look_draws;
  Witness focused = witness;
  focused.focus = witness.focus.value_or(Focus{0});
  try {
    return Confirmation(setup, law, Origin::file, errors, draw)
        .run(focused, std::clamp(draws / 2, fewest, most_draws(witness.truth) / 8));
  } catch (const Stopped&) {
    return out_of_time();
  }
}

std::string describe_few_repeats(const Counterexample& found) {
  return "It stands on only " +
         counted(found.few_repeats.value(),
                 found.witness.truth.run ? "equal run" : "equal answer") +
         ". A lottery that pays out more rarely than that would look the same; if the subject "
         "draws lots, give --in-expectation";
}

}  // namespace tducb::checker
