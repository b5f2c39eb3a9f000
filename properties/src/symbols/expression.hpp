// Arithmetic on unknown real numbers, which are numbered from 0.
#pragma once

#include <map>
#include <span>
#include <stdexcept>

#include "tducb/checker/request.hpp"

namespace tducb::checker::symbolic {

/// Nothing is shown either way. The message is the cause, for the user.
class Undecided : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A value for each unknown.
using Point = std::vector<Rational>;

/// The coefficient of each product of unknowns. A product has a character for each factor, in
/// rising order, and no coefficient is zero. So equal polynomials compare equal.
using Polynomial = std::map<std::string, Rational>;

inline constexpr std::size_t most_unknowns = 127;

Rational value_at(const Polynomial& polynomial, const Point& point);

/// Each unknown becomes the one that `names` has in its place.
Polynomial renamed(const Polynomial& polynomial, std::span<const std::size_t> names);

/// A quotient of polynomials. Its denominator is positive on the path that made it, so that it has
/// the sign of its numerator. Arithmetic throws Undecided if the result grows too large.
class Expression {
 public:
  Expression() = default;
  Expression(const Rational& value);  // NOLINT(google-explicit-constructor)
  static Expression unknown(std::size_t number);

  [[nodiscard]] const Polynomial& top() const { return top_; }
  [[nodiscard]] Rational at(const Point& point) const;
  [[nodiscard]] Expression renamed(std::span<const std::size_t> names) const;

  /// The caller must know the divisor to be positive.
  [[nodiscard]] Expression over_positive(const Expression& divisor) const;

  friend Expression operator+(const Expression& a, const Expression& b);
  friend Expression operator*(const Expression& a, const Expression& b);
  friend Expression operator-(Expression a);
  friend Expression operator-(const Expression& a, const Expression& b) { return a + -b; }

  /// Some fixed order of their forms, for maps. It says nothing of their values.
  struct ByForm {
    bool operator()(const Expression& a, const Expression& b) const {
      return std::tie(a.top_, a.bottom_) < std::tie(b.top_, b.bottom_);
    }
  };

 private:
  Polynomial top_;
  Polynomial bottom_;  // Empty for 1.
};

}  // namespace tducb::checker::symbolic
