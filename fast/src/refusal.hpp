// The checks and words that the refusals of bad input share.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "tducb/fast/clearing.hpp"

namespace tducb::fast {

/// Whether `value` is zero, or positive with a magnitude in range. NaN is not.
inline bool in_range(double value) {
  return value == 0 || (min_magnitude <= value && value <= max_magnitude);
}

/// The shortest text that reads back as `value`.
std::string to_text(double value);

/// Throws InvalidInput: "`what` is `value`, `cause`".
[[noreturn]] void refuse(std::string_view what, double value, std::string_view cause);

/// Throws InvalidInput, saying why `value` is not positive or not from `least` to max_magnitude.
[[noreturn]] void refuse_magnitude(std::string_view what, double value, double least);

inline void require_positive(std::string_view what, double value, double least = min_magnitude) {
  const bool within = least <= value && value <= max_magnitude;  // False for NaN.
  if (!within) {
    refuse_magnitude(what, value, least);
  }
}

inline void require_in_range(std::string_view what, double value, double least = min_magnitude) {
  if (value != 0) {
    require_positive(what, value, least);
  }
}

inline void require_at_most(std::string_view what, double value, std::string_view limit_name,
                            double limit) {
  if (value > limit) {
    refuse(what, value, "above " + std::string(limit_name) + " of " + to_text(limit));
  }
}

inline void require_probability(std::string_view what, double value) {
  require_positive(what, value);
  if (value >= 1) {
    refuse(what, value, "but must be below 1");
  }
}

inline void require_shape(double sigma) {
  require_in_range("sigma", sigma);
  require_at_most("sigma", sigma, "the limit", 10);
}

/// Throws InvalidInput unless 1 <= job < job_limit.
void require_job_number(std::uint64_t job);

/// Throws InvalidInput unless demand and ceiling are positive and 0 <= floor <= ceiling.
void validate_market(double demand, double floor, double ceiling);

/// Throws InvalidInput, naming `what`, unless the bid is in range and within [floor, ceiling].
void validate_bid(std::string_view what, double bid, double floor, double ceiling);

}  // namespace tducb::fast
