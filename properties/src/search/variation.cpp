#include "search/variation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "questions/text.hpp"
#include "search/utility.hpp"

namespace tducb::checker {
namespace {

/// Any fixed order of answers will do for a test of signs.
int sign_of(const Answer& a, const Answer& b, const Allowance& allowance) {
  if (!differ(a, b, allowance)) {
    return 0;
  }
  return std::tie(a.allocation, a.payments) < std::tie(b.allocation, b.payments) ? -1 : 1;
}

class MemoryTest {
 public:
  MemoryTest(const Setup& setup, const Question& question, Draw& draw)
      : setup_(setup), question_(question), allowance_(setup.allowance(question)), draw_(draw) {}

  /// Asks the question after `before` and after itself, in an order that a coin decides. Under
  /// chance alone, which answer is the greater is then a fair coin too. So two bets are placed, one
  /// on each side, and only a memory can make them rich.
  void after(const Question& before) {
    std::array<double, 2> wealth{0.5, 0.5};
    int lead = 0;
    for (int block = 1; block <= tuning::most_order_blocks &&
                        (block <= tuning::fewest_order_blocks || 2 * std::abs(lead) >= block);
         ++block) {
      const bool other_first = draw_.coin();
      const std::array<Ask, 4> asks{{{other_first ? &before : &question_},
                                     {&question_},
                                     {other_first ? &question_ : &before},
                                     {&question_}}};
      const std::vector<Answer> answers = setup_.subject.answer_all(asks);
      const Answer& primed = answers[other_first ? 1 : 3];
      const Answer& plain = answers[other_first ? 3 : 1];
      const int sign = sign_of(primed, plain, allowance_);
      lead += sign;
      wealth = {wealth[0] * (1 + tuning::lean_bet * sign),
                wealth[1] * (1 - tuning::lean_bet * sign)};
      if (wealth[0] + wealth[1] >= tuning::memory_odds) {
        report(before, primed, plain);
      }
    }
  }

  /// A state that drifts moves the answer one way each time, and a state that sticks never gives
  /// the first answer again. Chance does neither for long.
  void drift(const Variation& seen, const Question& before) {
    const std::vector<Answer> answers =
        setup_.subject.answer_all(std::vector<Ask>(tuning::drifting_answers, {&question_}));
    int lead = 0;
    for (std::size_t at = 1; at < answers.size(); ++at) {
      lead += sign_of(answers[at], answers[at - 1], allowance_);
    }
    if (std::abs(lead) + 1 == std::ssize(answers)) {
      report(question_, answers.back(), answers.front());
    }
    if (setup_.behaviour.draws_at_random ||
        !sticks(question_, seen.second != nullptr ? *seen.second : answers.front())) {
      return;
    }
    if (seen.first != nullptr) {
      report(before, *seen.second, *seen.first);
    }
    // All that is known is that one of these two was once answered otherwise.
    if (seen.before == nullptr || sticks(*seen.before, setup_.subject.answer(*seen.before))) {
      throw Remembers(
          {request_text(question_), request_text(before), answer_text(answers.front()),
           "\"another answer to one of the two, which broke a law and never came again\""});
    }
  }

  /// One steady answer in a fresh process, and another in one that has seen `before`.
  void in_fresh_processes(const Question& before) {
    const double patience = tuning::restart_part * setup_.clock.limit();
    if (!setup_.subject.restart(patience)) {
      return;
    }
    const Answer plain = setup_.subject.answer(question_);
    if (stays(question_, plain, tuning::steady_answers) && setup_.subject.restart(patience)) {
      setup_.subject.answer(before);
      const Answer primed = setup_.subject.answer(question_);
      if (differ(primed, plain, allowance_) && stays(question_, primed, tuning::steady_answers)) {
        report(before, primed, plain);
      }
    }
  }

 private:
  /// Whether the subject gives this answer so many more times.
  bool stays(const Question& question, const Answer& answer, std::size_t times) {
    for (std::size_t asked = 0, batch = 1; asked < times; asked += batch) {
      batch = std::min({2 * batch, times - asked, tuning::batch_draws});
      for (const Answer& again : setup_.subject.answer_all(std::vector<Ask>(batch, {&question}))) {
        if (differ(again, answer, allowance_)) {
          return false;
        }
      }
    }
    return true;
  }

  /// The same in a process whose state has had time to settle. So a change there is chance.
  bool sticks(const Question& question, const Answer& answer) {
    setup_.behaviour.draws_at_random = !stays(question, answer, tuning::sticking_answers);
    return !setup_.behaviour.draws_at_random;
  }

  [[noreturn]] void report(const Question& before, const Answer& primed,
                           const Answer& plain) const {
    throw Remembers(
        {request_text(question_), request_text(before), answer_text(primed), answer_text(plain)});
  }

  const Setup& setup_;
  const Question& question_;
  Allowance allowance_;
  Draw& draw_;
};

void note_swings(const Setup& setup, const Variation& seen) {
  const Allowance allowance = setup.allowance(seen.question);
  double swing = 0;
  for (std::size_t bidder = 0; bidder < bidder_count(seen.question); ++bidder) {
    const Position a = position_in(setup.market, seen.question, bidder, *seen.first);
    const Position b = position_in(setup.market, seen.question, bidder, *seen.second);
    const Rational gap = abs(a.utility - b.utility) / allowance.stretch(std::max(a.share, b.share));
    setup.behaviour.gambles =
        setup.behaviour.gambles || gap > allowance.money + 2 * allowance.payment;
    swing = std::max(swing, reference::to_double(gap / allowance.stake));
  }
  if (swing > tuning::jackpot_stakes &&
      std::cmp_greater_equal(seen.times_first, tuning::jackpot_rarity) &&
      !has_tiny_stake(setup, allowance)) {
    setup.behaviour.jackpots.push_back(swing);
  }
}

}  // namespace

void note_variation(const Setup& setup, const Variation& variation, Draw& draw) {
  const std::uint64_t count = ++setup.behaviour.variations;
  if (variation.first != nullptr) {
    note_swings(setup, variation);
  }
  const bool is_lottery = setup.behaviour.draws_at_random;
  if (count > (is_lottery ? tuning::lottery_variations_tested : tuning::variations_tested) &&
      !std::has_single_bit(count)) {
    return;
  }
  std::vector<const Question*> earlier{variation.before};
  for (const Question& question : setup.behaviour.recent) {
    earlier.push_back(&question);
  }
  std::erase_if(earlier,
                [&](const Question* q) { return q == nullptr || *q == variation.question; });
  // If the clock stops one of the tests, this stays set.
  const bool was_undecided = std::exchange(setup.behaviour.memory_undecided,
                                           setup.behaviour.memory_undecided || !is_lottery);
  MemoryTest test(setup, variation.question, draw);
  for (const Question* before : earlier) {
    test.after(*before);
  }
  for (std::size_t place = 0; place < earlier.size() && count <= tuning::variations_with_restart;
       ++place) {
    test.in_fresh_processes(*earlier[place]);
  }
  test.drift(variation,
             earlier.empty() || (variation.first != nullptr && variation.times_first == 1)
                 ? variation.question
                 : *earlier.front());
  setup.behaviour.memory_undecided = was_undecided;
}

void ask_afresh(const Setup& setup, const Question& question, const Question& before, Draw& draw) {
  const std::vector<Answer> seasoned =
      setup.subject.answer_all(std::vector<Ask>(tuning::times_truth_is_asked, {&question}));
  const Allowance allowance = setup.allowance(question);
  const auto differs = [&](const Answer& answer) { return differ(answer, seasoned[0], allowance); };
  if (std::ranges::any_of(seasoned, differs) ||
      !setup.subject.restart(tuning::restart_part * setup.clock.limit())) {
    return;
  }
  if (const Answer fresh = setup.subject.answer(question); differs(fresh)) {
    note_variation(setup, {question, seasoned.data(), &fresh, seasoned.size(), &before}, draw);
  }
}

double usual_jackpot(const Behaviour& behaviour) {
  std::vector<double> sizes = behaviour.jackpots;
  std::ranges::sort(sizes);
  return sizes.empty() ? 1 : sizes[sizes.size() / 2];
}

bool has_tiny_stake(const Setup& setup, const Allowance& allowance) {
  const Plan& plan = setup.plan;
  const auto fixes_quantity = [&](const Field& field) {
    return field.unit == Unit::quantity && field.range != nullptr && plan.*field.range;
  };
  return allowance.stake < 1 && plan.auctions.empty() && !plan.ceiling &&
         std::ranges::none_of(setup.market.about().fields, fixes_quantity);
}

}  // namespace tducb::checker
