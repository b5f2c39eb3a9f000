#include "remedies/rounding.hpp"

#include <algorithm>

#include "laws/table.hpp"
#include "results/verdict.hpp"

namespace tducb::checker {
namespace {

using reference::fraction;

/// Bisections and solvers stop within this much, whatever the scale.
const Rational& tiny_amount() {
  static const Rational amount = fraction(1, 10'000);
  return amount;
}

/// A power of ten, with room for a larger search to find twice as much.
Rational with_room(const Rational& size) { return power(10, decade(2 * size) + 1); }

/// The greatest breaches of some laws.
struct Breaches {
  Rational part;
  Rational amount;  ///< Of those that count money.
  Rational own;     ///< Of those that are one bidder's gain or loss.
  Rational loss;    ///< Of those that are no gain, and so come from one payment and not two.

  Rational per_unit;
  bool ignores_payments = false;
};

std::optional<Breaches> breaches_in(const Report& report) {
  Breaches all;
  for (const LawResult& result : report.laws) {
    const std::optional<Counterexample>& found = result.counterexample;
    const Law& law = *law_named(result.law);
    if (!found) {
      continue;
    }
    if (found->history || found->draws > 0 || found->is_impossible || found->amount <= 0 ||
        law.judged == Judged::by_frequency) {
      return std::nullopt;
    }
    const Rational part = largest_of(result).fraction();
    const Rational amount = std::max(result.dearest.value_or(Size{}).amount, found->amount);
    all.part = std::max(all.part, part);
    all.ignores_payments =
        all.ignores_payments || !law.counts_money || (law.is_about_td_ucb && !law.asks_against);
    if (law.counts_money) {
      all.amount = std::max(all.amount, amount);
    }
    if (law.counts_money && found->witness.focus && found->witness.focus->bidder) {
      all.own = std::max(all.own, amount);
      all.loss = law.is_gain ? all.loss : std::max(all.loss, amount);
      all.per_unit =
          std::max(all.per_unit,
                   found->amount / std::max(quantity_scale(found->witness.truth), Rational(1)));
    }
  }
  return all.part > 0 ? std::optional(all) : std::nullopt;
}

bool is_within_grain(const Rational& amount, const Rational& grain) {
  return grain > 0 && amount <= grain * fraction(1001, 1000);
}

Narrowings allowances_for_grain(const Breaches& seen, const Plan& plan, const Grain& steps) {
  const Rational offers = plan.offers ? plan.offers->most : 1;
  const bool suits_prices = is_within_grain(seen.per_unit, steps.of_prices);
  Narrowings options;
  // Whole prices allow no error at all, so where money is whole they are the better way.
  if (suits_prices && steps.of_prices == 1) {
    options.push_back(whole_prices());
  }
  if (!seen.ignores_payments && is_within_grain(seen.own / offers, steps.of_payments)) {
    const bool is_to_nearest = is_within_grain(2 * seen.loss / offers, steps.of_payments);
    options.push_back(payment_tolerance(steps.of_payments / (is_to_nearest ? 2 : 1)));
  }
  if (suits_prices && steps.of_prices < 1) {
    options.push_back(whole_prices());
  }
  return options;
}

}  // namespace

bool is_tiny(const Size& size) {
  return size.fraction() * tuning::rounding_part <= 1 || size.amount <= tiny_amount();
}

bool is_small(const Counterexample& found) {
  return is_tiny({found.amount, found.scale}) ||
         (law_named(found.law)->counts_money &&
          found.amount <= std::max(quantity_scale(found.witness.truth), Rational(1)));
}

Narrowings allowances_for(const Report& report, const Plan& plan,
                          const std::function<Grain()>& grain) {
  const std::optional<Breaches> seen = breaches_in(report);
  if (!seen) {
    return {};
  }
  Narrowings options;
  const bool is_relative = seen->part * tuning::rounding_part <= 1;
  if (is_relative) {
    options.push_back(relative_tolerance(with_room(seen->part)));
  }
  if (!seen->ignores_payments && seen->amount <= tiny_amount()) {
    // Whichever allows less at an everyday stake of 100 comes first.
    const bool is_tighter =
        !is_relative || 2 * with_room(seen->amount) < 100 * with_room(seen->part);
    options.insert(is_tighter ? options.begin() : options.end(),
                   payment_tolerance(with_room(seen->amount)));
  }
  if (seen->amount <= tiny_amount() || seen->per_unit > 1) {
    return options;
  }
  // Cents in a large stake are a tiny part of it too. If they were seen, they are the better cause.
  const Narrowings for_grain = allowances_for_grain(*seen, plan, grain());
  options.insert(options.begin(), for_grain.begin(), for_grain.end());
  return options;
}

}  // namespace tducb::checker
