#include "refusal.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "tducb/fast/learner.hpp"

namespace tducb::fast {

std::string to_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

void refuse(std::string_view what, double value, std::string_view cause) {
  throw InvalidInput(std::string(what) + " is " + to_text(value) + ", " + std::string(cause));
}

void refuse_magnitude(std::string_view what, double value, double least) {
  if (!std::isfinite(value)) {
    refuse(what, value, "which is not a finite number");
  }
  if (value <= 0) {
    refuse(what, value, value < 0 ? "which is negative" : "but must be positive");
  }
  refuse(what, value,
         "outside the fast engine's range of magnitudes, 2^" + std::to_string(std::ilogb(least)) +
             " to 2^" + std::to_string(std::ilogb(max_magnitude)));
}

void require_job_number(std::uint64_t job) {
  if (job < 1 || job >= job_limit) {
    throw InvalidInput("the job number is " + std::to_string(job) +
                       ", but must be at least 1 and below 2^62");
  }
}

void validate_market(double demand, double floor, double ceiling) {
  require_positive("the demand", demand);
  require_positive("the ceiling", ceiling);
  validate_bid("the floor", floor, 0, ceiling);
}

void validate_bid(std::string_view what, double bid, double floor, double ceiling) {
  require_in_range(what, bid);
  if (bid < floor) {
    refuse(what, bid, "below the floor of " + to_text(floor));
  }
  require_at_most(what, bid, "the ceiling", ceiling);
}

}  // namespace tducb::fast
