// How many different questions were asked, however the cases were split.
#pragma once

#include <cstdint>
#include <unordered_set>

#include "search/question.hpp"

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

class QuestionCount {
 public:
  /// Beyond this many, a question that comes again in another case is counted again.
  static constexpr std::size_t most_remembered = std::size_t{1} << 18U;
  /// Fingerprints are cut to this, so that shards can carry them.
  static constexpr int bits = 48;

  QuestionCount() = default;
  /// A count whose fingerprints were not kept.
  QuestionCount(std::uint64_t count, bool is_exact) : forgotten_(count), is_exact_(is_exact) {}

  void add(std::uint64_t fingerprint);
  void add(const QuestionCount& other);

  [[nodiscard]] std::uint64_t count() const { return seen_.size() + forgotten_; }
  [[nodiscard]] bool is_exact() const { return is_exact_; }
  [[nodiscard]] bool is_remembered() const { return forgotten_ == 0; }
  [[nodiscard]] const std::unordered_set<std::uint64_t>& fingerprints() const { return seen_; }

 private:
  std::unordered_set<std::uint64_t> seen_;
  std::uint64_t forgotten_ = 0;
  bool is_exact_ = true;
};

}  // namespace tducb::checker
