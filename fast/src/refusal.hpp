// The checks and words that the refusals of bad input share.
#pragma once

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

/// Throws InvalidInput, naming `what`, unless in_range(value).
void require_in_range(std::string_view what, double value);

/// Likewise, and refuses zero too.
void require_positive(std::string_view what, double value);

/// Throws InvalidInput unless demand and ceiling are positive and 0 <= floor <= ceiling.
void validate_market(double demand, double floor, double ceiling);

/// Throws InvalidInput, naming `what`, unless the bid is in range and within [floor, ceiling].
void validate_bid(std::string_view what, double bid, double floor, double ceiling);

}  // namespace tducb::fast
