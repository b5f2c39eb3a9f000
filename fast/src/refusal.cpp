#include "refusal.hpp"

#include <array>
#include <charconv>
#include <cmath>

namespace tducb::fast {
namespace {

[[noreturn]] void refuse(std::string_view what, double value, const std::string& cause) {
  throw InvalidInput(std::string(what) + " is " + to_text(value) + ", " + cause);
}

}  // namespace

std::string to_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

void require_in_range(std::string_view what, double value) {
  if (in_range(value)) {
    return;
  }
  if (!std::isfinite(value)) {
    refuse(what, value, "which is not a finite number");
  }
  refuse(what, value,
         value < 0 ? "which is negative"
                   : "outside the fast engine's range of magnitudes, 2^-200 to 2^200");
}

void require_positive(std::string_view what, double value) {
  if (value <= 0) {
    refuse(what, value, "but must be positive");
  }
  require_in_range(what, value);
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
  if (bid > ceiling) {
    refuse(what, bid, "above the ceiling of " + to_text(ceiling));
  }
}

}  // namespace tducb::fast
