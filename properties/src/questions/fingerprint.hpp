// Telling questions apart without keeping them.
#pragma once

#include "questions/question.hpp"

namespace tducb::checker {

/// A hash of all that a question says, its seed apart, in which one price can be changed cheaply.
class Fingerprint {
 public:
  explicit Fingerprint(const Question& question);

  [[nodiscard]] std::uint64_t value() const { return value_; }
  [[nodiscard]] std::uint64_t with_bid(std::size_t offer, const Rational& old,
                                       const Rational& bid) const;

 private:
  std::uint64_t value_ = 0;
};

}  // namespace tducb::checker
