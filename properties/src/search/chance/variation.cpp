#include "search/chance/variation.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "questions/text.hpp"
#include "search/interfaces/utility.hpp"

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

  /// Compares a fresh process with ones that have seen each of `pasts`. Returns the fresh one's
  /// answer, if it kept to that.
  std::optional<Answer> in_fresh_processes(std::span<const std::vector<Ask>> pasts) {
    if (!restart_if_quick(setup_)) {
      return std::nullopt;
    }
    Answer plain = setup_.subject.answer(question_);
    const Answer second = setup_.subject.answer(question_);
    if (differ(plain, second, allowance_) ||
        !keeps_to(setup_, question_, plain, tuning::steady_answers)) {
      settling(plain, second, pasts);
      return std::nullopt;
    }
    for (const std::vector<Ask>& past : pasts) {
      const Answer primed = answer_after(past);
      if (differ(primed, plain, allowance_) &&
          keeps_to(setup_, question_, primed, tuning::steady_answers)) {
        report(*past.back().question, primed, plain);
      }
    }
    return plain;
  }

  /// For a fresh answer that differs from the used process's, though no known past brings that on.
  void after_long_use(const Answer& used, const Answer& plain, const Question& before) {
    setup_.subject.restart();
    if (keeps_to(setup_, question_, plain, tuning::sticking_answers)) {
      report(before, used, plain);
    }
    if (const Answer later = setup_.subject.answer(question_);
        differ(later, plain, allowance_) && sticks(question_, later)) {
      report(question_, later, plain);
    }
  }

 private:
  Answer answer_after(std::span<const Ask> past) {
    setup_.subject.restart();
    setup_.subject.answer_all(past);
    return setup_.subject.answer(question_);
  }

  /// A state that fills up, such as a list of all old bids, gives a few early answers and then one
  /// for good. A lottery would have to start on its rarest draws, in every process.
  void settling(const Answer& plain, const Answer& second,
                std::span<const std::vector<Ask>> pasts) {
    const Answer settled =
        setup_.subject.answer_all(std::vector<Ask>(tuning::settling_answers, {&question_})).back();
    if (!differ(settled, plain, allowance_) ||
        !keeps_to(setup_, question_, settled, tuning::settled_answers)) {
      return;
    }
    // With a seed of its own, one rare draw at the start is not rare enough. It takes a second.
    const auto is_unsettled_after = [&](const std::vector<Ask>& past) {
      return differ(answer_after(past), settled, allowance_);
    };
    if ((differ(second, settled, allowance_) || std::ranges::any_of(pasts, is_unsettled_after)) &&
        !differ(answer_after({}), plain, allowance_)) {
      report(question_, settled, plain);
    }
  }

  /// Whether it keeps to the answer once its state has had time to settle. A change then is chance.
  bool sticks(const Question& question, const Answer& answer) {
    setup_.behaviour.draws_at_random =
        !keeps_to(setup_, question, answer, tuning::sticking_answers);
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

/// The most that a truthful bidder's utility differs between the two.
Rational largest_swing(const Setup& setup, const Question& question, const Allowance& allowance,
                       const Answer& first, const Answer& second) {
  Rational largest;
  for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
    const Position a = position_in(setup.market, question, bidder, first);
    const Position b = position_in(setup.market, question, bidder, second);
    largest = std::max(largest,
                       abs(a.utility - b.utility) / allowance.stretch(std::max(a.share, b.share)));
  }
  return largest;
}

void note_swings(const Setup& setup, const Variation& seen) {
  const Allowance allowance = setup.allowance(seen.question);
  setup.behaviour.gambles =
      setup.behaviour.gambles || utilities_differ(setup, seen.question, *seen.first, *seen.second);
  const double swing = reference::to_double(
      largest_swing(setup, seen.question, allowance, *seen.first, *seen.second) / allowance.stake);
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
  std::vector<std::vector<Ask>> pasts;
  for (const Question* before : earlier) {
    test.after(*before);
    pasts.push_back({{before}});
  }
  if (count <= tuning::variations_with_restart) {
    // In a first case there is no past yet. A state such as a list of old bids shows after these.
    std::array<Question, 2> ends{variation.question, variation.question};
    for (std::size_t end = 0; end < ends.size() && !variation.question.run; ++end) {
      std::ranges::fill(ends.at(end).bids,
                        end == 0 ? variation.question.floor : variation.question.ceiling);
      if (ends.at(end) != variation.question) {
        pasts.push_back({{&ends.at(end)}});
      }
    }
    test.in_fresh_processes(pasts);
  }
  test.drift(variation,
             earlier.empty() || (variation.first != nullptr && variation.times_first == 1)
                 ? variation.question
                 : *earlier.front());
  setup.subject.resume();
  setup.behaviour.memory_undecided = was_undecided;
}

void blame_the_past(const Setup& setup, const Question& question, const Answer& used,
                    std::span<const std::vector<Ask>> pasts, Draw& draw) {
  const bool was_undecided = std::exchange(setup.behaviour.memory_undecided, true);
  MemoryTest test(setup, question, draw);
  const std::optional<Answer> plain = test.in_fresh_processes(pasts);
  if (plain && utilities_differ(setup, question, *plain, used)) {
    test.after_long_use(used, *plain, *pasts.front().back().question);
  }
  setup.behaviour.memory_undecided =
      was_undecided || (!plain && setup.clock.has_limit() &&
                        !setup.subject.can_restart(tuning::restart_part * setup.clock.limit()));
}

bool keeps_to(const Setup& setup, const Question& question, const Answer& answer,
              std::size_t times) {
  const Allowance allowance = setup.allowance(question);
  // The jobs of a run count as answers.
  const std::size_t goal =
      std::max<std::size_t>(times / jobs_in(question), std::min(times, tuning::steady_answers));
  for (std::size_t asked = 0, batch = 1; asked < goal; asked += batch) {
    batch = std::min({2 * batch, goal - asked, tuning::batch_draws});
    for (const Answer& again : setup.subject.answer_all(std::vector<Ask>(batch, {&question}))) {
      if (again.lapse || differ(again, answer, allowance)) {
        return false;
      }
    }
  }
  return true;
}

bool utilities_differ(const Setup& setup, const Question& question, const Answer& a,
                      const Answer& b) {
  const Allowance allowance = setup.allowance(question);
  return differ(a, b, allowance) &&
         largest_swing(setup, question, allowance, a, b) > allowance.money + 2 * allowance.payment;
}

bool restart_if_quick(const Setup& setup) {
  const bool can = setup.subject.can_restart(tuning::restart_part * setup.clock.limit());
  if (can) {
    setup.subject.restart();
  }
  return can;
}

double usual_jackpot(const Behaviour& behaviour) {
  std::vector<double> sizes = behaviour.jackpots;
  std::ranges::sort(sizes);
  return sizes.empty() ? 1 : sizes[sizes.size() / 2];
}

bool has_tiny_stake(const Setup& setup, const Allowance& allowance) {
  const Plan& plan = setup.plan;
  const Question blank = setup.market.question();
  return allowance.stake < 1 && plan.auctions.empty() && !plan.ceiling &&
         !fixes_a_field(plan, blank, Unit::quantity);
}

}  // namespace tducb::checker
