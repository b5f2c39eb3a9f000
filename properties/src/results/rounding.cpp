#include "results/rounding.hpp"

#include <algorithm>

#include "laws/table.hpp"

namespace tducb::checker {

using reference::fraction;
using reference::to_readable;

Size largest_of(const LawResult& result) {
  const Size shown{result.counterexample->amount, result.counterexample->scale};
  return result.largest && result.largest->fraction() > shown.fraction() ? *result.largest : shown;
}

bool RoundingAdvice::admit(const LawResult& result) {
  const Counterexample& found = *result.counterexample;
  const Law& law = *law_named(result.law);
  if (found.history || found.witness.truth.run || found.draws > 0 || found.subject == "exact" ||
      found.amount <= 0) {
    return false;
  }
  // Sums of a few hundred 32-bit floats can be out by this much.
  if (const Rational part = largest_of(result).fraction(); part <= fraction(3, 100'000)) {
    tolerance_ = std::max(tolerance_, power(10, decade(2 * part) + 1));
    return true;
  }
  // Cents or whole units, rounded to nearest or one way, in a stake that is 200 times as large.
  const Size dearest = result.dearest.value_or(largest_of(result));
  const Rational each = std::max(dearest.amount, found.amount) / (law.is_gain ? 2 : 1);
  for (const Rational& step : {fraction(1, 200), fraction(1, 100), fraction(1, 2), Rational(1)}) {
    if (law.counts_money && each <= step * fraction(1001, 1000) && dearest.scale >= 200 * step) {
      payment_ = std::max(payment_, step);
      return true;
    }
  }
  return false;
}

std::string RoundingAdvice::advice() const {
  const std::string options = payment_ > 0 ? "--payment-tolerance " + to_readable(payment_) : "";
  return "of the size of rounding (" +
         std::string(payment_ > 0 ? payment_ < fraction(1, 2) ? "to cents" : "to whole units"
                                  : "as in floating point") +
         "); if that is its cause, " + options + (payment_ > 0 && tolerance_ > 0 ? " with " : "") +
         (tolerance_ > 0 ? "--tolerance " + to_readable(tolerance_) : "") + " allows it";
}

std::optional<RoundingAdvice> rounding_in(const Report& report) {
  RoundingAdvice rounding;
  for (const LawResult& result : report.laws) {
    if (result.counterexample && !rounding.admit(result)) {
      return std::nullopt;
    }
  }
  return rounding;
}

}  // namespace tducb::checker
