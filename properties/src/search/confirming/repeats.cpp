#include "search/confirming/repeats.hpp"

#include <algorithm>

#include "search/chance/variation.hpp"

namespace tducb::checker {
namespace {

bool is_identical(const Answers& a, const Answers& b) {
  const auto same = [](const Answer& x, const Answer& y) {
    return x.allocation == y.allocation && x.payments == y.payments;
  };
  return same(a.answer, b.answer) && (!a.other || same(*a.other, *b.other));
}

class Repeater {
 public:
  Repeater(const Setup& setup, const Law& law, const Witness& witness, Draw& draw)
      : setup_(setup),
        law_(law),
        witness_(witness),
        allowance_(setup.allowance(witness.truth)),
        draw_(draw) {}

  Repeats run(const RepeatGoal& goal) && {
    const Clock::Grace grace(setup_.clock, tuning::interrupted_seconds);
    Pace pace;
    try {
      while (repeats_.count < goal.count && !is_decided()) {
        // Batches double, so a stop loses at most half of the answers.
        std::uint64_t batch = std::min({std::max<std::uint64_t>(repeats_.count, 1),
                                        goal.count - repeats_.count, tuning::batch_draws});
        while (batch > 0 &&
               pace.exceeds(static_cast<double>(repeats_.count + batch), goal.seconds)) {
          batch /= 2;
        }
        if (batch == 0) {
          break;
        }
        const double started = setup_.clock.now();
        std::vector<Answers> all =
            ask_repeatedly(setup_, law_, witness_, batch, draw_, Seeds::same);
        pace.note((setup_.clock.now() - started) / static_cast<double>(batch));
        for (Answers& answers : all) {
          take(std::move(answers));
        }
      }
    } catch (const Stopped&) {
      // The repeats so far stand, and their count says how few they were.
      return std::move(repeats_);
    }
    return std::move(repeats_);
  }

 private:
  /// Means must take over once the amount varies. But one real answer breaks a law of every draw,
  /// so there it takes only a few more to say how often that happens.
  [[nodiscard]] bool is_decided() const {
    return repeats_.doubt || (law_.judged == Judged::on_means
                                  ? repeats_.amount_varies
                                  : repeats_.found && (repeats_.amount_varies ||
                                                       repeats_.count >= tuning::first_repeats));
  }

  void take(Answers answers) {
    if (answers.lapse() != nullptr) {
      repeats_.doubt = judge(setup_, law_, witness_, std::move(answers)).doubt;
      return;
    }
    if (!first_) {
      first_ = answers;
    } else if (!repeats_.answers_vary && is_identical(answers, *first_)) {
      ++repeats_.count;
      repeats_.broken += repeats_.found ? 1 : 0;
      return;
    } else {
      compare_with_first(answers);
    }
    ++repeats_.count;
    Ruling ruling = judge(setup_, law_, witness_, std::move(answers));
    repeats_.doubt = std::max(repeats_.doubt, ruling.doubt);
    repeats_.broken += ruling.counterexample ? 1 : 0;
    if (!repeats_.found) {
      repeats_.found = std::move(ruling.counterexample);
    }
  }

  void compare_with_first(const Answers& answers) {
    if (!first_measure_) {
      first_measure_ = measure(setup_, law_, witness_, allowance_, *first_);
    }
    const Measure& was = *first_measure_;
    const Measure now = measure(setup_, law_, witness_, allowance_, answers);
    repeats_.amount_varies = repeats_.amount_varies || was.breaks() != now.breaks() ||
                             abs(was.amount - now.amount) > std::max(was.allowed, now.allowed);
    const Question& second = witness_.lie ? *witness_.lie : witness_.truth;
    look_into({witness_.truth, &first_->answer, &answers.answer, repeats_.count, &second});
    if (witness_.lie) {
      look_into({second, &*first_->other, &*answers.other, repeats_.count, &witness_.truth});
    }
  }

  void look_into(const Variation& variation) {
    if (!repeats_.answers_vary && differ(*variation.first, *variation.second, allowance_)) {
      repeats_.answers_vary = true;
      note_variation(setup_, variation, draw_);
    }
  }

  const Setup& setup_;
  const Law& law_;
  const Witness& witness_;
  Allowance allowance_;
  Draw& draw_;
  std::optional<Answers> first_;
  std::optional<Measure> first_measure_;  // Once some repeat differs from it.
  Repeats repeats_;
};

}  // namespace

Repeats repeat(const Setup& setup, const Law& law, Witness witness, const RepeatGoal& goal,
               Draw& draw) {
  witness.focus.reset();
  // A stream of its own, so that no later choice depends on how many repeats there were.
  Draw own{rc::Random(draw.seed())};
  return Repeater(setup, law, witness, own).run(goal);
}

}  // namespace tducb::checker
