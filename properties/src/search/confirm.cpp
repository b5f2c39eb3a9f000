#include "search/confirm.hpp"

#include <algorithm>

#include "basics/numbers.hpp"
#include "basics/words.hpp"
#include "search/shrink.hpp"
#include "search/variation.hpp"

namespace tducb::checker {
namespace {

constexpr std::string_view out_of_time =
    "the search stopped before a suspected violation could be confirmed; give it more time";

/// What asking one witness again and again showed.
struct Repeats {
  std::uint64_t count = 0;
  std::uint64_t broken = 0;
  std::optional<Counterexample> found;
  std::string doubt;
  bool answers_vary = false;
  bool amount_varies = false;
};

class Confirmation {
 public:
  Confirmation(const Setup& setup, const Law& law, ErrorBudget& errors, Draw& draw, bool is_fresh)
      : setup_(setup), law_(law), errors_(errors), draw_(draw), is_fresh_(is_fresh) {}

  Ruling run(const Witness& suspect, std::uint64_t first_draws) {
    first_draws_ = first_draws;
    const bool is_steady = setup_.subject.traits().deterministic &&
                           (setup_.against == nullptr || setup_.against->traits().deterministic);
    if (law_.judged == Judged::by_frequency ||
        (law_.judged == Judged::on_means && setup_.averages())) {
      return in_expectation(suspect);
    }
    try {
      return is_steady ? once(suspect) : repeatedly(suspect);
    } catch (const Stopped&) {
      return {.doubt = std::string(out_of_time)};
    }
  }

 private:
  Ruling once(Witness suspect) {
    suspect.focus.reset();
    const Witness simple = simplest(suspect);
    const Clock::Grace grace(setup_.clock, is_fresh_ ? 1 : 0);
    Ruling ruling = judge(setup_, law_, simple);
    if (ruling.verdict == Verdict::pass && simple != suspect) {
      ruling = judge(setup_, law_, suspect);
    }
    if (ruling.verdict == Verdict::pass && is_fresh_) {
      return {.doubt = "the search saw a violation that the subject does not confirm"};
    }
    return ruling;
  }

  Ruling repeatedly(const Witness& suspect) {
    Repeats brief = repeat(suspect, 20, 0.25);
    if (std::optional<Ruling> ruling = unless_steady(suspect, brief)) {
      return *std::move(ruling);
    }
    const Witness simple = simplest(suspect);
    // A counterexample must show in a new process too, as it will for whoever replays it.
    if (is_fresh_) {
      setup_.subject.restart(std::min(1.0, (setup_.clock.last_moment() - setup_.clock.now()) / 8));
    }
    Repeats last = repeat(simple, 100'000, 1);
    if (last.count == 0) {
      last = std::move(brief);
    } else if (std::optional<Ruling> ruling = unless_steady(simple, last)) {
      return *std::move(ruling);
    }
    if (!last.found) {
      return is_fresh_
                 ? Ruling{.doubt =
                              "one answer broke the law, but asking again did not bring it back"}
                 : Ruling{Verdict::pass};
    }
    Counterexample& found = *last.found;
    if (last.broken < last.count) {
      found.notes.emplace_back("The subject's answers vary, and only some of them show this");
    } else if (last.answers_vary) {
      found.explanation +=
          ". Its answers differed when asked again, but each showed this same violation";
    }
    if (last.count < 100 && law_.judged == Judged::on_means && !suspect.truth.run) {
      found.notes.push_back("There was time to ask only " + counted(last.count, "more time") +
                            ". A lottery that pays out more rarely than that would look the same");
    }
    try_other_seeds(found);
    return {Verdict::violation, std::move(found)};
  }

  /// The ruling, unless the repeats leave a fixed violation standing.
  std::optional<Ruling> unless_steady(const Witness& witness, const Repeats& repeats) {
    if (repeats.count == 0 || !repeats.doubt.empty()) {
      return Ruling{.doubt = repeats.count == 0 ? std::string(out_of_time) : repeats.doubt};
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

  /// Asks up to `most` times within `seconds`, or until the amount is seen to vary.
  Repeats repeat(Witness witness, std::uint64_t most, double seconds) {
    witness.focus.reset();
    const Clock::Grace grace(setup_.clock, seconds);
    const double started = setup_.clock.now();
    const double end = std::min(started + seconds, setup_.clock.last_moment());
    Repeats repeats;
    std::optional<Answers> first;
    try {
      for (std::uint64_t batch = 1; repeats.count < most && !is_decided(repeats);) {
        for (Answers& answers : ask_repeatedly(setup_, law_, witness, batch, draw_, Seeds::same)) {
          take(witness, std::move(answers), first, repeats);
        }
        const double now = setup_.clock.now();
        const double each = (now - started) / static_cast<double>(repeats.count);
        if (now + each > end) {
          break;
        }
        const auto fitting = static_cast<std::uint64_t>(std::min(end - now, 0.02) / each);
        batch =
            std::clamp<std::uint64_t>(std::min({2 * batch, fitting, most - repeats.count}), 1, 256);
      }
    } catch (const Stopped&) {
      return repeats;
    }
    return repeats;
  }

  [[nodiscard]] bool is_decided(const Repeats& repeats) const {
    return !repeats.doubt.empty() ||
           (repeats.amount_varies && (law_.judged == Judged::on_means || repeats.found));
  }

  void take(const Witness& witness, Answers answers, std::optional<Answers>& first,
            Repeats& repeats) {
    const auto same = [](const Answer& a, const Answer& b) {
      return a.allocation == b.allocation && a.payments == b.payments;
    };
    const std::uint64_t before = repeats.count++;
    if (first && !repeats.answers_vary && same(answers.answer, first->answer) &&
        (!answers.other || same(*answers.other, *first->other))) {
      repeats.broken += repeats.found ? 1 : 0;
      return;
    }
    if (first) {
      const Allowance allowance = setup_.allowance(witness.truth);
      const Measure was = measure(setup_, law_, witness, allowance, *first);
      const Measure now = measure(setup_, law_, witness, allowance, answers);
      repeats.amount_varies = repeats.amount_varies || was.breaks() != now.breaks() ||
                              abs(was.amount - now.amount) > std::max(was.allowed, now.allowed);
      const Question& second = witness.lie ? *witness.lie : witness.truth;
      const auto compare = [&](const Variation& variation) {
        if (!repeats.answers_vary && differ(*variation.first, *variation.second, allowance)) {
          repeats.answers_vary = true;
          note_variation(setup_, variation, draw_);
        }
      };
      compare({witness.truth, &first->answer, &answers.answer, before, &second});
      if (witness.lie) {
        compare({second, &*first->other, &*answers.other, before, &witness.truth});
      }
    } else {
      first = answers;
    }
    Ruling ruling = judge(setup_, law_, witness, std::move(answers));
    repeats.doubt = std::max(repeats.doubt, ruling.doubt);
    repeats.broken += ruling.counterexample ? 1 : 0;
    if (!repeats.found) {
      repeats.found = std::move(ruling.counterexample);
    }
  }

  /// A subject that draws from the seed is judged on every draw, which its maker may not intend.
  void try_other_seeds(Counterexample& found) {
    if (!found.witness.truth.seed || law_.judged != Judged::on_means || setup_.clock.is_over()) {
      return;
    }
    const bool is_slow =
        found.witness.truth.run || setup_.behaviour.answer_seconds > tuning::slow_answer_seconds;
    const std::uint32_t seeds = is_slow ? 6 : 64;
    std::uint32_t broken = 0;
    Witness reseeded = found.witness;
    reseeded.focus.reset();
    const Clock::Grace grace(setup_.clock, 1);
    try {
      for (std::uint32_t seed = 1; seed <= seeds; ++seed) {
        reseeded.truth.seed = 1000 + seed;
        if (reseeded.lie) {
          reseeded.lie->seed = reseeded.truth.seed;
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

  Ruling in_expectation(const Witness& suspect) {
    const Estimate look =
        estimate(setup_, law_, suspect, first_draws_, most_draws(suspect.truth) / 4, draw_);
    if (!look.is_promising) {
      setup_.behaviour.credit -= static_cast<std::int64_t>(
          2 * look.draws * std::max<std::size_t>(suspect.truth.bids.size() / 16, 1));
      return {Verdict::pass};
    }
    try {
      Estimate best = look;
      const auto still_promises = [&](const Witness& candidate) {
        const Estimate other =
            estimate(setup_, law_, candidate, (look.draws + 1) / 2, 2 * look.draws, draw_);
        const bool holds = other.is_promising && other.mean >= look.mean / 2;
        best = holds ? other : best;
        return holds;
      };
      const double seconds = std::min(2.0, (setup_.clock.limit() - setup_.clock.now()) / 4);
      const Witness simple =
          is_fresh_ ? shrink(setup_, law_, suspect, still_promises, seconds) : suspect;
      const Clock::Grace grace(setup_.clock, 0);
      const Ruling ruling = test_mean(setup_, law_, simple, best, errors_, draw_);
      return ruling.verdict == Verdict::pass && simple != suspect
                 ? test_mean(setup_, law_, suspect, look, errors_, draw_)
                 : ruling;
    } catch (const Stopped&) {
      return {.doubt = std::string(out_of_time)};
    }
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
    const auto size_of = [&](const Witness& witness) {
      const Ruling ruling = judge(finder, law_, witness);
      return ruling.counterexample ? ruling.counterexample->amount / ruling.counterexample->scale
                                   : 0;
    };
    const auto still_fails = [&](const Witness& candidate) {
      if (!enough) {
        enough = std::min(size_of(start) / 4, reference::fraction(1, 1000));
      }
      return size_of(candidate) > *enough;
    };
    // The last second is kept for confirming, but shrinking gets some of even a short time.
    const Clock& clock = setup_.clock;
    const double spare = std::max(clock.last_moment() - clock.now() - 1.1, clock.limit() / 10);
    return shrink(finder, law_, start, still_fails,
                  finder.subject.traits().deterministic ? clock.limit() : std::min(6.0, spare));
  }

  const Setup& setup_;
  const Law& law_;
  ErrorBudget& errors_;
  Draw& draw_;
  bool is_fresh_;  // The witness was just seen to break the law, and may be shrunk.
  std::uint64_t first_draws_ = 0;
};

}  // namespace

Ruling confirm(const Setup& setup, const Law& law, const Witness& suspect, ErrorBudget& errors,
               Draw& draw) {
  const std::uint64_t fewest = suspect.truth.run ? 8 : 32;
  return Confirmation(setup, law, errors, draw, true)
      .run(suspect, std::max(fewest, 2 * setup.behaviour.depth));
}

Ruling confirm_saved(const Setup& setup, const Law& law, const Witness& witness,
                     std::uint64_t draws) {
  ErrorBudget errors(0);
  Draw draw{rc::Random(1)};
  const std::uint64_t most = most_draws(witness.truth);
  Witness focused = witness;
  focused.focus = witness.focus.value_or(Focus{0});
  try {
    return Confirmation(setup, law, errors, draw, false)
        .run(focused,
             std::clamp<std::uint64_t>(draws / 2, witness.truth.run ? 16 : 2000, most / 8));
  } catch (const Stopped&) {
    return {.doubt = std::string(out_of_time)};
  }
}

}  // namespace tducb::checker
