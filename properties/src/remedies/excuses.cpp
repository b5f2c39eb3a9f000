#include "remedies/excuses.hpp"

#include <algorithm>

#include "basics/words.hpp"
#include "laws/table.hpp"
#include "search/judging/possible.hpp"

namespace tducb::checker {
namespace {

/// Programs use a million or ten million for infinity. Beside a capacity of more than a million,
/// doubles lose the digits of an ordinary one.
constexpr int highest_real_price = 100'000;
constexpr int largest_real_capacity = 1'000'000;

/// The auction that a subject with these symptoms takes it for.
Question as_read(const Market& market, std::span<const Narrowing> chosen, Question question,
                 reference::Rounding rounding) {
  const bool has_weights = market.about().capacities == Capacities::derived;
  Rational* target = target_of(question);
  for (const Narrowing& narrowing : chosen) {
    const Symptom symptom = narrowing.symptom;
    if (symptom == Symptom::whole_units || symptom == Symptom::single_units) {
      for (Rational& size : has_weights ? question.weights : question.capacities) {
        size = symptom == Symptom::single_units
                   ? 1
                   : reference::round_to_multiple(size, 1,
                                                  has_weights ? reference::Rounding::up : rounding);
      }
      if (target != nullptr) {
        *target = reference::round_to_multiple(*target, 1, rounding);
      }
    } else if (symptom == Symptom::one_lot) {
      *target = 1;
    } else if (symptom == Symptom::no_limit) {
      *target = std::max(*target, sum(question.capacities));
    }
  }
  market.settle(question);
  return question;
}

bool is_misread_as(const Setup& setup, const Question& read, const Question& question,
                   const Answer& answer, Compared compared, bool needs_no_test) {
  const Rational* target = target_of(read);
  if (target != nullptr && target->is_zero()) {
    return sum(answer.allocation).is_zero();
  }
  const Allowance allowance = setup.allowance(read);
  if (needs_no_test && !is_impossible(setup.market, read, answer, allowance)) {
    return true;
  }
  Answer other = setup.subject.answer(prepared(setup.market, read, setup.numbers()));
  if (other.lapse || is_impossible(setup.market, read, other, allowance)) {
    return false;
  }
  const auto is_alike = [&](const Rational& factor) {
    Answer scaled = other;
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      scaled.allocation[offer] *= factor;
      scaled.payments[offer] =
          compared == Compared::shares ? answer.payments[offer] : scaled.payments[offer] * factor;
    }
    return !differ(answer, scaled, setup.allowance(question));
  };
  // The one lot that it sells may be the whole supply.
  return is_alike(1) || (target != nullptr && *target == 1 && is_alike(*target_of(question)));
}

/// Whether the subject's breach comes of the auction's shape alone.
bool comes_of_shape(const Setup& setup, const Excuses& excuses, const Counterexample& found) {
  const Witness& witness = found.witness;
  // A loss or a gain is no part of the symptom, unless the payments too overlook the quantities.
  const Compared compared =
      law_named(found.law)->counts_money && !law_named(found.law)->is_about_td_ucb
          ? Compared::shares_and_payments
          : Compared::shares;
  const auto is_explained = [&](const Question& question, const Answer& answer) {
    return (compared == Compared::shares &&
            !is_impossible(setup.market, question, answer, setup.allowance(question))) ||
           is_misread(setup, excuses.chosen, question, answer, compared);
  };
  if (found.is_impossible && !found.compares_programs) {
    return as_read(setup.market, excuses.chosen, witness.truth, reference::Rounding::up) !=
               witness.truth &&
           is_explained(witness.truth, *found.answer) &&
           (!witness.lie || is_explained(*witness.lie, *found.other_answer));
  }
  // One that overlooks a quantity also misses the best allocation, which harms no bidder's honesty.
  return law_named(found.law)->is_about_td_ucb &&
         (!found.compares_programs || excuses.other_reads_quantities) &&
         is_misread(setup, excuses.chosen, witness.truth, *found.answer,
                    Compared::shares_and_payments);
}

}  // namespace

bool is_vast(const Plan& asked, const Question& question) {
  const Rational unit = fixes_a_field(asked, question, Unit::quantity)
                            ? std::max(quantity_scale(question), Rational(1))
                            : 1;
  return asked.auctions.empty() &&
         ((!fixes_prices(asked, question) && price_scale(question) > highest_real_price) ||
          (!asked.capacities &&
           std::ranges::max(question.capacities) > largest_real_capacity * unit));
}

bool is_misread(const Setup& setup, const Narrowings& chosen, const Question& question,
                const Answer& answer, Compared compared) {
  // Whole shares are a symptom in themselves, and a subject that draws lots would answer otherwise.
  const bool is_in_units = setup.market.about().capacities == Capacities::chosen &&
                           std::ranges::all_of(answer.allocation, is_whole);
  std::vector<std::span<const Narrowing>> readings{chosen};
  if (const auto ample = std::ranges::find(chosen, Symptom::no_limit, &Narrowing::symptom);
      ample != chosen.end()) {
    readings.emplace_back(ample, 1);
  }
  for (const std::span<const Narrowing> symptoms : readings) {
    const bool needs_no_test =
        compared == Compared::shares &&
        (is_in_units || (symptoms.size() == 1 && symptoms[0].symptom == Symptom::no_limit));
    for (const auto rounding : {reference::Rounding::up, reference::Rounding::down}) {
      const Question read = as_read(setup.market, symptoms, question, rounding);
      if (read != question && !question.run &&
          is_misread_as(setup, read, question, answer, compared, needs_no_test)) {
        return true;
      }
    }
  }
  return false;
}

std::optional<Excuse> Excuses::operator()(const Setup& setup, const Counterexample& found) const {
  const Question& truth = found.witness.truth;
  const bool is_beyond_markets = !given.contains("scales") && !truth.run && is_vast(asked, truth);
  // No tolerance need cover what is left out anyway.
  if (!is_beyond_markets ||
      std::ranges::count(chosen, Symptom::vast_numbers, &Narrowing::symptom) == 0) {
    if (std::optional<Excuse> excuse = as_rounding(setup, found, asked, given, rounding)) {
      return excuse;
    }
  }
  if (is_beyond_markets) {
    return Excuse{Excuse::Kind::scale, spaced(words_of({ordinary_scales()})), 0,
                  "its prices are above 100,000, or a capacity is above a million"};
  }
  Narrowings with_symptoms = chosen;
  std::erase_if(with_symptoms, [&](const Narrowing& one) {
    return one.symptom == Symptom::none || one.symptom == Symptom::vast_numbers ||
           (one.symptom == Symptom::fixed_radius) != truth.run.has_value();
  });
  if (with_symptoms.empty()) {
    return std::nullopt;
  }
  const bool is_explained =
      truth.run ? found.law == "learner-agreement" &&
                      truth.run->terms.at("radius_factor") != reference::JobSettings().radius_factor
                : comes_of_shape(setup, *this, found);
  if (!is_explained) {
    return std::nullopt;
  }
  return Excuse{Excuse::Kind::shape, spaced(words_of(with_symptoms)), 0,
                truth.run ? "the subject keeps to the paper's radius"
                          : "the subject overlooks the quantities that this leaves out"};
}

}  // namespace tducb::checker
