#include "symbols/path.hpp"

namespace tducb::checker::symbolic {

bool Recorder::decide(const Expression& left, Relation relation, const Expression& right) {
  Formula fact(left, relation, right);
  const bool holds = fact.holds_at(point_);
  if (!holds) {
    constexpr std::array opposites{Relation::at_most, Relation::less, Relation::unequal,
                                   Relation::equal};
    fact = Formula(right, opposites.at(static_cast<std::size_t>(relation)), left);
  }
  if (known_.insert(fact.text()).second) {
    facts_.push_back(fact);
  }
  return holds;
}

Expression Recorder::quotient(const Expression& dividend, const Expression& divisor) {
  if (decide({}, Relation::less, divisor)) {
    return dividend.over_positive(divisor);
  }
  if (decide(divisor, Relation::less, {})) {
    return -dividend.over_positive(-divisor);
  }
  throw std::overflow_error("Division by zero.");
}

}  // namespace tducb::checker::symbolic
