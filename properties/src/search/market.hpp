// A market is a kind of auction. Each is one file in markets/, and one line in its table.
#pragma once

#include <functional>

#include "search/draw.hpp"
#include "search/subject.hpp"
#include "tducb/checker/plan.hpp"
#include "tducb/properties/generators.hpp"

namespace tducb::checker {

using properties::Kind;

/// What the search asks of the generator in one case, beyond the plan.
struct Shape {
  Range<std::size_t> bidders;
  bool any_scale = false;
};

class Market {
 public:
  virtual ~Market() = default;

  [[nodiscard]] virtual std::string_view name() const = 0;

  [[nodiscard]] virtual Question generate(Draw& draw, const Plan& plan,
                                          const Shape& shape) const = 0;

  /// Whether the question is valid, and one that the plan allows.
  [[nodiscard]] virtual bool allows(const Plan& plan, const Question& question) const = 0;

  /// Every awkward kind of auction that the result counts, and whether this one is of it.
  [[nodiscard]] virtual std::vector<Kind> kinds(const Question& question) const = 0;

  [[nodiscard]] virtual bool may_decline(const Question& question,
                                         const Tolerance& tolerance) const = 0;

  /// Bidders whose outcome is not the textbook's. A flaw in a near copy shows there.
  [[nodiscard]] virtual std::vector<std::size_t> oddities(const Question& question,
                                                          const Answer& answer,
                                                          const Tolerance& tolerance) const = 0;
};

}  // namespace tducb::checker
