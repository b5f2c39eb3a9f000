// A case as a whole: its first answer, its lies, and whether the subject keeps to its answers.
#include "search/asking/case.hpp"

#include <algorithm>
#include <bit>

#include "basics/numbers.hpp"
#include "search/chance/chance.hpp"
#include "search/chance/variation.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {

Case::Case(const Setup& given_setup, const Question& given_truth, std::vector<const Law*> laws,
           const Effort& effort, Listener& listener, Draw& given_draw)
    : setup(given_setup),
      truth(given_truth),
      allowance(setup.allowance(truth)),
      draw(given_draw),
      laws_(std::move(laws)),
      effort_(effort),
      listener_(listener),
      fingerprint_(truth),
      honest_{truth} {}

Findings Case::run() {
  ask_truth();
  note_asked(truth, answer_);
  found_.declined = answer_.refusal && !found_.wrongly_declined;
  if (found_.wrongly_declined || answer_.lapse) {
    return std::move(found_);
  }
  const auto is_served = [&](std::size_t offer) {
    return answer_.allocation[offer] > allowance.share;
  };
  std::vector<std::size_t> offers = Offers{0, truth.bids.size()}.places();
  std::erase_if(offers,
                [&](std::size_t offer) { return truth.capacities[offer] <= allowance.share; });
  found_.rationed =
      std::ranges::any_of(offers, is_served) && !std::ranges::all_of(offers, is_served);
  plan_for_chance();
  choose_bidders();
  // A ranking sweeps every bidder, and may not finish. So the bids as they stand come first.
  const auto comes_first = [&](const Law* law) { return effort_.ranks && law->is_lie == nullptr; };
  for (const Law* law : laws_) {
    if (law->on_case != nullptr && comes_first(law)) {
      law->on_case(*this, *law);
    }
  }
  if (!truth.run &&
      std::ranges::any_of(laws_, [](const Law* law) { return law->on_sweep != nullptr; })) {
    if (effort_.ranks) {
      sweep_for_ranking();
    } else {
      // Single answers find a subject's fixed flaws best, even if it is random elsewhere.
      if (!setup.plan.in_expectation && !is_noisy_) {
        sweep_prices(1);
      }
      if (setup.behaviour.depth > 0) {
        sweep_prices(setup.behaviour.depth);
      }
    }
  }
  for (const Law* law : laws_) {
    if (law->on_case != nullptr && !comes_first(law)) {
      law->on_case(*this, *law);
    }
  }
  ask_truth_again();
  setup.behaviour.means.add(found_.chance);
  return std::move(found_);
}

void Case::ask_truth() {
  answer_ = setup.subject.answer(truth);
  if (setup.subject.traits().deterministic || truth.run || answer_.lapse) {
    return;
  }
  while (times_asked_ < tuning::times_truth_is_asked && !is_noisy_ && !setup.is_slow()) {
    const Answer again = timed_truth();
    is_noisy_ = differ(answer_, again, allowance);
    if (is_noisy_) {
      note_variation(setup, {truth, &answer_, &again, times_asked_}, draw);
    }
    ++times_asked_;
  }
  found_.coarse = setup.is_slow();
  is_noisy_ = is_noisy_ && setup.averages();
}

Answer Case::timed_truth() {
  const double started = setup.clock.now();
  Answer answer = setup.subject.answer(truth);
  setup.behaviour.pace.note(setup.clock.now() - started);
  return answer;
}

/// After another question this time, which is when a subject with a memory gives itself away.
void Case::ask_truth_again() {
  if (setup.subject.traits().deterministic || is_noisy_) {
    return;
  }
  Question neighbour = truth;
  if (!truth.run && !found_.coarse) {
    const Offers own = offers_of(truth, chosen_.front());
    std::fill_n(neighbour.bids.begin() + static_cast<std::ptrdiff_t>(own.first), own.count,
                draw.coin() ? truth.floor : truth.ceiling);
    setup.subject.answer(neighbour);
  }
  const Answer again = timed_truth();
  if (differ(answer_, again, allowance)) {
    note_variation(setup, {truth, &answer_, &again, times_asked_, &neighbour}, draw);
  }
}

/// Every second case takes means over 16 draws or more, every fourth over 32, and so on. So each
/// depth gets the same share of the time, and a long search sees ever smaller gains.
void Case::plan_for_chance() {
  Behaviour& behaviour = setup.behaviour;
  behaviour.depth = 0;
  if (!setup.averages()) {
    return;
  }
  behaviour.credit =
      std::min(behaviour.credit, tuning::cases_of_credit * tuning::credit_for_a_case) +
      tuning::credit_for_a_case;
  const double needed = draws_to_see(behaviour.means, tuning::gain_aimed_at);
  const bool goes_deep =
      !truth.run && !effort_.ranks && !effort_.is_brief &&
      truth.bids.size() <= tuning::small_auction && !has_tiny_stake(setup, allowance) &&
      (behaviour.averaged_cases >= tuning::cases_before_deep || behaviour.credit < 0) &&
      static_cast<double>(behaviour.means.deepest) < needed &&
      needed <= static_cast<double>(tuning::most_aimed_draws);
  if (behaviour.credit < 0 && !effort_.ranks && !goes_deep) {
    std::erase_if(laws_, [](const Law* law) { return law->judged == Judged::on_means; });
    return;
  }
  const int doublings =
      std::min(std::countr_zero(++behaviour.averaged_cases), tuning::most_doublings);
  const std::uint64_t work =
      std::max<std::uint64_t>(tuning::least_mean_offers, truth.bids.size() * jobs_in(truth));
  // With room for the estimate of the variance to grow, or the next case would be a little deeper
  // still.
  behaviour.depth = std::max({tuning::fewest_draws,
                              (tuning::mean_work << static_cast<unsigned>(doublings)) / work,
                              goes_deep ? static_cast<std::uint64_t>(1.25 * needed) : 0});
}

bool Case::wins(std::size_t bidder) const {
  return sum(offers_of(truth, bidder).in(answer_.allocation)) > allowance.share;
}

/// All of a few bidders. Of more: an odd one, the winner with the worst price, another winner, and
/// anyone.
void Case::choose_bidders() {
  const std::vector<std::size_t> all = Offers{0, bidder_count(truth)}.places();
  std::vector<std::size_t> winners;
  std::ranges::copy_if(all, std::back_inserter(winners), [&](std::size_t b) { return wins(b); });
  if (all.size() <= effort_.most_swept) {
    chosen_ = all;
    std::ranges::stable_partition(chosen_, [&](std::size_t bidder) { return wins(bidder); });
    return;
  }
  const auto choose = [&](std::size_t bidder) {
    if (chosen_.size() < effort_.most_swept && std::ranges::count(chosen_, bidder) == 0) {
      chosen_.push_back(bidder);
    }
  };
  if (!setup.subject.traits().steps_at_rivals) {
    if (const auto odd = setup.market.oddities(truth, answer_, allowance); !odd.empty()) {
      choose(draw.among(odd));
    }
  }
  if (!winners.empty()) {
    const std::size_t any_winner = draw.among(winners);
    const Side side = setup.market.side(truth, offers_of(truth, any_winner).first);
    const std::size_t marginal = std::ranges::max(winners, {}, [&](std::size_t bidder) {
      const std::size_t offer = offers_of(truth, bidder).first;
      return std::pair(setup.market.side(truth, offer) == side,
                       side == Side::sell ? truth.bids[offer] : -truth.bids[offer]);
    });
    const int roll = draw.between(1, 100);
    if (roll <= tuning::marginal_first) {
      choose(marginal);
    } else if (roll <= tuning::marginal_first + tuning::any_winner_first) {
      choose(any_winner);
    } else {
      choose(draw.among(all));
    }
    choose(draw.among(all));
    choose(marginal);
  }
  choose(draw.among(all));
}

void Case::report(const Law& law, const Measure& measured, const std::function<Witness()>& witness,
                  const Answers* seen) {
  if (setup.excuser != nullptr && measured.breaks() && listener_.sets_aside(law, witness, seen)) {
    return;
  }
  if (measured.amount.sign() > 0) {
    listener_.measured(law, measured, witness);
  }
  // One suspect is enough for a case. A random subject has one more chance, with its means.
  if (!measured.breaks() ||
      (noise_ > 0 && reference::to_double(measured.amount / measured.scale) < noise_) ||
      std::ranges::count(suspected_, &law) > (setup.behaviour.variations > 0 ? 1 : 0)) {
    return;
  }
  suspected_.push_back(&law);
  Witness suspect = witness();
  suspect.focus = measured.focus;
  if (!listener_.suspect(law, suspect)) {
    throw Stopped();
  }
}

void Case::check_outcome(const Law& law, std::uint64_t checks) {
  std::optional<Answer> other;
  if (law.asks_against && setup.against != nullptr) {
    other = setup.against->answer(truth);
    if (other->lapse) {
      note_asked(truth, *other);
      return;
    }
  }
  count(law, checks);
  const Measure measured =
      law.measure({setup, honest_, allowance, answer_, other ? &*other : nullptr});
  std::optional<Answers> seen;
  if (measured.breaks()) {
    note_if_losing(setup, law, honest_, answer_);
    seen = {answer_, other};
  }
  report(
      law, measured, [&] { return honest_; }, seen ? &*seen : nullptr);
}

void Case::check_outcome(const Law& law, const Question& question) {
  const Witness witness{prepared(setup.market, question, setup.numbers())};
  const Answers answers = ask_repeatedly(setup, law, witness, 1, draw, Seeds::same).front();
  note_asked(witness.truth,
             answers.other && answers.other->lapse ? *answers.other : answers.answer);
  if (answers.lapse() == nullptr &&
      (!answers.answer.refusal || setup.market.may_decline(witness.truth, allowance))) {
    count(law, 1);
    if (witness.truth.run) {
      std::ranges::copy(setup.market.kinds(witness.truth), std::back_inserter(found_.kinds));
    }
    report(
        law, measure(setup, law, witness, setup.allowance(witness.truth), answers),
        [&] { return Witness{witness.truth}; }, &answers);
  }
}

void Case::count_sweep(std::span<const Law* const> laws, bool moved) {
  const auto add = [moved](Findings::Counts& counts) {
    ++counts.sweeps;
    counts.moved += moved ? 1 : 0;
  };
  add(found_.all);
  for (const Law* law : laws) {
    add(found_.laws[law->name]);
  }
}

void Case::note_asked(const Question& question, const Answer& answer) {
  ++found_.queries;
  if (answer.lapse) {
    note_lapse(*answer.lapse, 1, [&] { return question; });
    return;
  }
  found_.questions.push_back(&question == &truth ? fingerprint_.value()
                                                 : Fingerprint(question).value());
  found_.traded =
      found_.traded || std::ranges::any_of(answer.allocation, [&](const Rational& share) {
        return share > allowance.share;
      });
  if (answer.trace) {
    found_.shows_capacities = found_.shows_capacities || answer.trace->shows_capacities;
    // Without capacities to go by, a share that changes with a lie is no sign of learning.
    found_.learnt = found_.learnt || (answer.trace->learnt &&
                                      (answer.trace->shows_capacities || &question == &truth));
  }
  if (answer.refusal) {
    note_refusal(question);
  }
}

void Case::note_lapse(const Lapse& lapse, std::uint64_t requests,
                      const std::function<Question()>& question) {
  (lapse.is_skip() ? found_.skipped : found_.failed) += requests;
  listener_.lapsed(lapse, question);
}

void Case::note_refusal(const Question& refused) {
  if (setup.market.may_decline(refused, allowance)) {
    return;
  }
  found_.wrongly_declined = true;
  for (const Law* law : laws_) {
    if (law->judges_refusal) {
      count(*law, 1);
      report(*law, {.amount = allowance.quantity, .scale = allowance.quantity},
             [&] { return Witness{refused}; });
    }
  }
}

}  // namespace tducb::checker
