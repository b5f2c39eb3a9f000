// Telling a breach that rounding could explain from one that it could not.
#pragma once

#include "search/report.hpp"

namespace tducb::checker {

/// The breach that is the largest fraction of its scale. The law must have a counterexample.
Size largest_of(const LawResult& result);

/// The options that would allow every breach of some laws, if they are all of the size of rounding.
class RoundingAdvice {
 public:
  /// Widens the options to allow this law's breaches too. False if they are too large for that.
  bool admit(const LawResult& result);

  [[nodiscard]] std::string advice() const;

 private:
  Rational tolerance_;
  Rational payment_;
};

/// Nothing unless rounding could explain every violation in the report.
std::optional<RoundingAdvice> rounding_in(const Report& report);

}  // namespace tducb::checker
