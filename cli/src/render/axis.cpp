#include "render/axis.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace tducb::cli {
namespace {

/// Beyond this, differences between values could overflow.
constexpr double largest_value = 1e300;

/// `size` is the axis's largest value, so that all its labels share one unit.
std::string label_of(double value, double size) {
  if (value != 0 && size < 1e12) {
    for (const auto& [unit, suffix] : {std::pair(1e9, "G"), {1e6, "M"}, {1e3, "k"}}) {
      if (size >= (unit == 1e3 ? 1e4 : unit)) {
        return fmt::format("{:.10g}{}", value / unit, suffix);
      }
    }
  }
  return fmt::format("{:.10g}", value + 0.0);
}

/// The least of 1, 2 and 5 times a power of ten that is at least `rough`.
double round_step(double rough) {
  const double decade = std::pow(10.0, std::floor(std::log10(rough)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * decade >= rough) {
      return factor * decade;
    }
  }
  return 10 * decade;
}

}  // namespace

Axis::Axis(const std::vector<double>& values, Scale scale)
    : logarithmic_(scale == Scale::logarithmic) {
  bool first = true;
  for (const double value : values) {
    if (can_show(value)) {
      const double at = logarithmic_ ? std::log10(value) : value;
      low_ = first ? at : std::min(low_, at);
      high_ = first ? at : std::max(high_, at);
      first = false;
    }
  }
  if (logarithmic_) {
    fit_decades();
  } else {
    fit_linear();
  }
}

void Axis::fit_linear() {
  const double size = std::max(std::abs(low_), std::abs(high_));
  if (high_ - low_ <= std::max(size * 1e-8, 1 / largest_value)) {
    const double margin = size < 1 / largest_value ? 1 : size / 10;
    low_ -= low_ == 0 ? 0 : margin;
    high_ += margin;
  }
  const double step = round_step((high_ - low_) / 7);
  const auto first = static_cast<long>(std::floor(low_ / step + 1e-6));
  const auto last = static_cast<long>(std::ceil(high_ / step - 1e-6));
  low_ = static_cast<double>(first) * step;
  high_ = static_cast<double>(last) * step;
  for (long index = first; index <= last; ++index) {
    const double at = static_cast<double>(index) * step;
    ticks_.push_back({at, label_of(at, std::max(-low_, high_))});
  }
}

void Axis::fit_decades() {
  low_ = std::floor(low_ + 1e-9);
  high_ = std::max(std::ceil(high_ - 1e-9), low_ + 1);
  const int stride = static_cast<int>(high_ - low_) / 10 + 1;
  for (int exponent = static_cast<int>(low_); exponent <= high_; exponent += stride) {
    const double at = std::pow(10.0, exponent);
    ticks_.push_back({at, label_of(at, at)});
  }
}

bool Axis::can_show(double value) const {
  return std::abs(value) <= largest_value && (!logarithmic_ || value >= 1 / largest_value);
}

double Axis::position(double value) const {
  return ((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_);
}

}  // namespace tducb::cli
