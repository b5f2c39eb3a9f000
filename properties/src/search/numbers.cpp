#include "search/numbers.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace tducb::checker {

Rational power(int base, int exponent) {
  Rational result;
  mpz_ui_pow_ui(mpq_numref(result.backend().data()), static_cast<unsigned long>(base),
                static_cast<unsigned long>(std::abs(exponent)));
  return exponent < 0 ? 1 / result : result;
}

int decade(const Rational& value) {
  const mpq_srcptr parts = value.backend().data();
  int exponent = static_cast<int>(mpz_sizeinbase(mpq_numref(parts), 10)) -
                 static_cast<int>(mpz_sizeinbase(mpq_denref(parts), 10)) + 1;
  while (value < power(10, exponent)) {
    --exponent;
  }
  return exponent;
}

Rational rounded(const Rational& value, int digits, reference::Rounding rounding) {
  if (value.is_zero()) {
    return value;
  }
  return reference::round_to_multiple(value, power(10, decade(value) + 1 - digits), rounding);
}

Rational whole_part(const Rational& value) {
  return reference::round_to_multiple(value, 1, reference::Rounding::down);
}

Rational next_double(const Rational& value, bool upwards) {
  const double nearest = reference::to_double(value);
  if (nearest == 0 || nearest >= std::numeric_limits<double>::max()) {
    return value;
  }
  return reference::from_double(std::nextafter(nearest, upwards ? HUGE_VAL : 0));
}

Rational fitted(const Rational& value, Numbers numbers) {
  if (numbers == Numbers::doubles) {
    return reference::from_double(reference::to_double(value));
  }
  if (numbers == Numbers::decimals && !reference::to_plain_decimal(value)) {
    return rounded(value, std::numeric_limits<double>::digits10);
  }
  return value;
}

Question fitted(Question question, Numbers numbers) {
  if (numbers == Numbers::rationals) {
    return question;
  }
  if (Rational* target = target_of(question)) {
    *target = fitted(*target, numbers);
  }
  question.ceiling = fitted(question.ceiling, numbers);
  question.floor = std::min(fitted(question.floor, numbers), question.ceiling);
  for (Rational& bid : question.bids) {
    bid = std::clamp(fitted(bid, numbers), question.floor, question.ceiling);
  }
  for (Rational& capacity : question.capacities) {
    capacity = fitted(capacity, numbers);
  }
  return question;
}

Plan fitted(Plan plan, Numbers numbers) {
  for (std::optional<Rational>* term : {&plan.floor, &plan.ceiling}) {
    *term = *term ? std::optional(fitted(**term, numbers)) : std::nullopt;
  }
  if (plan.demand) {
    plan.demand = {fitted(plan.demand->least, numbers), fitted(plan.demand->most, numbers)};
  }
  return plan;
}

Rational sum(std::span<const Rational> values) {
  Rational total;
  for (const Rational& value : values) {
    if (!value.is_zero()) {
      total += value;
    }
  }
  return total;
}

}  // namespace tducb::checker
