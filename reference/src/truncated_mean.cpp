#include "truncated_mean.hpp"

#include <algorithm>

namespace tducb::reference {
namespace {

// L = 4 ln max(t, 2) lies between these for every job number t below 2^63.
constexpr int lowest_level = 2;
constexpr int highest_level = 175;

}  // namespace

void TruncatedMean::add(const Rational& sample, const Enclosure& second_moment) {
  ++samples_;
  if (sample.is_zero()) {
    return;
  }
  const Rational tolerance = Rational(samples_) / (sample * sample);
  if (tolerance * second_moment.lower >= highest_level) {
    settled_sum_ = shortened(settled_sum_ + exactly(sample));
  } else if (tolerance * second_moment.upper >= lowest_level) {
    auto place = std::partition_point(doubtful_.begin(), doubtful_.end(),
                                      [&](const Doubtful& d) { return d.tolerance >= tolerance; });
    for (place = doubtful_.insert(place, {tolerance, sample, {}}); place != doubtful_.end();
         ++place) {
      const Enclosure before = place == doubtful_.begin() ? Enclosure{} : (place - 1)->running_sum;
      place->running_sum = shortened(before + exactly(place->sample));
    }
  }
}

Enclosure TruncatedMean::doubtful_sum(const Rational& threshold) const {
  const auto end = std::partition_point(doubtful_.begin(), doubtful_.end(), [&](const Doubtful& d) {
    return d.tolerance >= threshold;
  });
  return end == doubtful_.begin() ? Enclosure{} : (end - 1)->running_sum;
}

Enclosure TruncatedMean::bounds(const Enclosure& second_moment, const Enclosure& level,
                                const Rational& factor) const {
  // A sample too close to the threshold to call counts towards the upper bound only.
  const Enclosure threshold = level / second_moment;
  const Enclosure sum = settled_sum_ + Enclosure{doubtful_sum(threshold.upper).lower,
                                                 doubtful_sum(threshold.lower).upper};
  const Enclosure n = exactly(samples_);
  const Enclosure mean = sum / n;
  const Rational radius = factor * sqrt(second_moment * level / n).upper;
  return {mean.lower - radius, mean.upper + radius};
}

}  // namespace tducb::reference
