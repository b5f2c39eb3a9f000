#include "search/interfaces/question_count.hpp"

namespace tducb::checker {

void QuestionCount::add(std::uint64_t fingerprint) {
  fingerprint &= (std::uint64_t{1} << unsigned{bits}) - 1;
  if (seen_.size() < most_remembered) {
    seen_.insert(fingerprint);
  } else if (!seen_.contains(fingerprint)) {
    ++forgotten_;
    is_exact_ = false;
  }
}

void QuestionCount::add(const QuestionCount& other) {
  for (const std::uint64_t fingerprint : other.seen_) {
    add(fingerprint);
  }
  forgotten_ += other.forgotten_;
  is_exact_ = is_exact_ && forgotten_ == 0;
}

}  // namespace tducb::checker
