// Statements about unknown real numbers. They can be tried at a point, or given to a solver.
#pragma once

#include <memory>

#include "symbols/expression.hpp"

namespace tducb::checker::symbolic {

enum class Relation { less, at_most, equal, unequal };

/// It is cheap to copy. What is plainly true or false becomes so as it is built.
class Formula {
 public:
  explicit Formula(bool truth = true);
  Formula(const Expression& left, Relation relation, const Expression& right);
  static Formula all(const std::vector<Formula>& parts) { return joined(Kind::all, parts); }
  static Formula any(const std::vector<Formula>& parts) { return joined(Kind::any, parts); }

  [[nodiscard]] bool is(bool truth) const;
  [[nodiscard]] bool is_linear() const { return node_->is_linear; }

  /// With `slack`, each comparison may be out by that part of the numbers in it.
  [[nodiscard]] bool holds_at(const Point& point, const Rational& slack = 0) const;
  [[nodiscard]] Formula renamed(std::span<const std::size_t> names) const;

  /// In SMT-LIB, where the unknowns are x0, x1 and so on.
  [[nodiscard]] std::string text() const;

 private:
  enum class Kind { all, any, comparison };

  struct Node {
    Kind kind = Kind::all;
    std::vector<Formula> parts;
    Polynomial difference;  // It has the relation to zero.
    Relation relation = Relation::less;
    bool is_linear = true;
    std::string text;  // Of a comparison.
  };

  Formula(Polynomial difference, Relation relation);
  static Formula joined(Kind kind, const std::vector<Formula>& parts);
  void write(std::string& text) const;

  std::shared_ptr<const Node> node_;
};

inline Formula above(const Expression& a, const Expression& b) { return {b, Relation::less, a}; }
inline Formula at_most(const Expression& a, const Expression& b) {
  return {a, Relation::at_most, b};
}

}  // namespace tducb::checker::symbolic
