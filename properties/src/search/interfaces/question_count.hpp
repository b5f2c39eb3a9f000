// How many different questions were asked, however the cases were split.
#pragma once

#include <cstdint>
#include <unordered_set>

namespace tducb::checker {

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
