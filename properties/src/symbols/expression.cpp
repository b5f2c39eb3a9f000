#include "symbols/expression.hpp"

#include <algorithm>

namespace tducb::checker::symbolic {
namespace {

/// The solver decides nothing near these sizes, and a loop of products would soon fill the memory.
constexpr std::size_t most_products = 500;
constexpr std::size_t most_factors = 12;

void add_product(Polynomial& sum, const std::string& factors, const Rational& coefficient) {
  const auto place = sum.try_emplace(factors).first;
  place->second += coefficient;
  if (place->second.is_zero()) {
    sum.erase(place);
  }
  if (sum.size() > most_products || factors.size() > most_factors) {
    throw Undecided(
        "the subject multiplies or divides prices by each other too often for the solver");
  }
}

Polynomial product(const Polynomial& a, const Polynomial& b) {
  Polynomial result;
  for (const auto& [left, first] : a) {
    for (const auto& [right, second] : b) {
      std::string factors;
      std::ranges::merge(left, right, std::back_inserter(factors));
      add_product(result, factors, first * second);
    }
  }
  return result;
}

/// For a denominator, which is empty for 1.
Polynomial scaled(const Polynomial& a, const Polynomial& bottom) {
  return bottom.empty() ? a : product(a, bottom);
}

Polynomial common(const Polynomial& bottom, const Polynomial& other) {
  return bottom.empty() ? other : scaled(bottom, other);
}

}  // namespace

Rational value_at(const Polynomial& polynomial, const Point& point) {
  Rational total;
  Rational part;
  for (const auto& [factors, coefficient] : polynomial) {
    part = coefficient;
    for (const char factor : factors) {
      part *= point.at(static_cast<unsigned char>(factor));
    }
    total += part;
  }
  return total;
}

Polynomial renamed(const Polynomial& polynomial, std::span<const std::size_t> names) {
  Polynomial result;
  for (const auto& [old, coefficient] : polynomial) {
    std::string factors;
    for (const char factor : old) {
      factors += static_cast<char>(names[static_cast<unsigned char>(factor)]);
    }
    std::ranges::sort(factors);
    add_product(result, factors, coefficient);
  }
  return result;
}

Expression::Expression(const Rational& value) {
  if (!value.is_zero()) {
    top_.emplace("", value);
  }
}

Expression Expression::unknown(std::size_t number) {
  if (number >= most_unknowns) {
    throw Undecided("the auction has too many offers for the solver");
  }
  Expression result;
  result.top_.emplace(std::string(1, static_cast<char>(number)), 1);
  return result;
}

Rational Expression::at(const Point& point) const {
  const Rational below = bottom_.empty() ? 1 : value_at(bottom_, point);
  if (below.is_zero()) {
    throw Undecided("a divisor is zero within rounding");
  }
  return value_at(top_, point) / below;
}

Expression Expression::renamed(std::span<const std::size_t> names) const {
  Expression result;
  result.top_ = symbolic::renamed(top_, names);
  result.bottom_ = symbolic::renamed(bottom_, names);
  return result;
}

Expression Expression::over_positive(const Expression& divisor) const {
  Expression inverse(1);
  inverse.top_ = scaled(inverse.top_, divisor.bottom_);
  if (divisor.top_.size() == 1 && divisor.top_.contains("")) {
    return *this * inverse * Expression(1 / divisor.top_.at(""));
  }
  inverse.bottom_ = divisor.top_;
  return *this * inverse;
}

Expression operator+(const Expression& a, const Expression& b) {
  const bool is_alike = a.bottom_ == b.bottom_;
  Expression sum;
  sum.top_ = is_alike ? a.top_ : scaled(a.top_, b.bottom_);
  for (const auto& [factors, coefficient] : is_alike ? b.top_ : scaled(b.top_, a.bottom_)) {
    add_product(sum.top_, factors, coefficient);
  }
  if (!sum.top_.empty()) {
    sum.bottom_ = is_alike ? a.bottom_ : common(a.bottom_, b.bottom_);
  }
  return sum;
}

Expression operator*(const Expression& a, const Expression& b) {
  Expression result;
  result.top_ = product(a.top_, b.top_);
  if (!result.top_.empty()) {
    result.bottom_ = common(a.bottom_, b.bottom_);
  }
  return result;
}

Expression operator-(Expression a) {
  for (auto& [factors, coefficient] : a.top_) {
    coefficient = -coefficient;
  }
  return a;
}

}  // namespace tducb::checker::symbolic
