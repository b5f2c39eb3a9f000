#include "jobs/running_sums.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>

namespace tducb::properties::detail {
namespace {

DoubleDouble two_doubles(const Rational& value) {
  const double high = nearest_double(value);
  if (high < 1e-60 || high > 1e60) {
    throw Undecided();
  }
  return {high, reference::to_double(value - reference::from_double(high))};
}

/// Both numbers are within 10u of their true values.
bool counts(double tolerance, double level) {
  if (std::abs(tolerance - level) < 1e-12 * level) {
    throw Undecided();
  }
  return tolerance > level;
}

}  // namespace

DoubleDouble widened(const CompactNumber& value) {
  constexpr int reach = CompactNumber::max_exponent;
  static const auto powers = [] {
    std::array<DoubleDouble, 2 * reach + 1> all;
    for (int exponent = -reach; exponent <= reach; ++exponent) {
      all[exponent + reach] = two_doubles(CompactNumber(1, exponent).exact());
    }
    return all;
  }();
  if (!value.is_short()) {
    return two_doubles(value.exact());
  }
  const auto high = static_cast<double>(value.digits());
  const DoubleDouble digits{high,
                            static_cast<double>(value.digits() - static_cast<std::int64_t>(high))};
  return value.exponent() == 0 ? digits : digits * powers[value.exponent() + reach];
}

void TruncatedSum::add(DoubleDouble sample, double second_moment, double level) {
  constexpr double highest_level = 175;  // 4 ln t, for any job number t, is below this.
  ++samples_;
  if (sample.high == 0) {
    return;
  }
  // Where the square leaves the doubles, the tolerance is 0 or infinite, and rightly so.
  const double tolerance =
      second_moment * static_cast<double>(samples_) / (sample.high * sample.high);
  if (!counts(tolerance, level)) {
    return;
  }
  sum_ = sum_ + sample;
  turnover_ += sample.high;
  if (tolerance < highest_level) {
    doubtful_.push_back({tolerance, sample});
    std::ranges::push_heap(doubtful_, std::greater{}, &Doubtful::tolerance);
  }
}

void TruncatedSum::raise_level(double level) {
  while (!doubtful_.empty() && !counts(doubtful_.front().tolerance, level)) {
    sum_ = sum_ + -doubtful_.front().sample;
    std::ranges::pop_heap(doubtful_, std::greater{}, &Doubtful::tolerance);
    doubtful_.pop_back();
  }
}

}  // namespace tducb::properties::detail
