// Range checks whose errors name the quantity and its value.
#pragma once

#include <string>
#include <string_view>

#include "tducb/reference/learner.hpp"

namespace tducb::reference {

inline void require(bool holds, std::string_view what, const Rational& value,
                    std::string_view rule) {
  if (!holds) {
    throw InvalidInput(std::string(what) + " is " + to_readable(value) + ", but must " +
                       std::string(rule));
  }
}

inline void require_positive(std::string_view what, const Rational& value) {
  require(value.sign() > 0, what, value, "be positive");
}

inline void require_not_negative(std::string_view what, const Rational& value) {
  require(value.sign() >= 0, what, value, "not be negative");
}

inline void require_probability(std::string_view what, const Rational& value) {
  require(value.sign() > 0 && value < 1, what, value, "be above 0 and below 1");
}

inline void require_at_most(std::string_view what, const Rational& value, std::string_view other,
                            const Rational& bound) {
  if (value > bound) {
    require(false, what, value, "not exceed " + std::string(other) + ", " + to_readable(bound));
  }
}

/// exp(sigma^2) is beyond any use long before the limit, and beyond a double soon after.
inline void require_shape(const Rational& sigma) {
  require_not_negative("sigma", sigma);
  require_at_most("sigma", sigma, "the limit", 10);
}

inline void require_job_number(std::uint64_t job) {
  require(job >= 1 && job < job_limit, "the job number", job, "be at least 1 and below 2^62");
}

}  // namespace tducb::reference
