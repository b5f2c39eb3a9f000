#include "truncated_mean.hpp"

#include <algorithm>
#include <functional>
#include <iterator>

namespace tducb::reference {
namespace {

// L = 4 ln max(t, 2) lies between these for every job number t below 2^63.
constexpr int lowest_level = 2;
constexpr int highest_level = 175;

constexpr std::size_t short_run = 128;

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
    add_doubtful({tolerance, sample, {}});
  }
}

void TruncatedMean::add_doubtful(Doubtful doubtful) {
  const auto sum_from = [](Run& run, Run::iterator place) {
    for (; place != run.end(); ++place) {
      const Enclosure before = place == run.begin() ? Enclosure{} : (place - 1)->running_sum;
      place->running_sum = shortened(before + exactly(place->sample));
    }
  };
  if (runs_.empty() || runs_.back().size() >= short_run) {
    runs_.emplace_back();
  }
  Run& last = runs_.back();
  const auto place =
      std::ranges::upper_bound(last, doubtful.tolerance, std::greater(), &Doubtful::tolerance);
  sum_from(last, last.insert(place, std::move(doubtful)));
  while (runs_.size() > 1 && runs_.back().size() == runs_[runs_.size() - 2].size()) {
    Run merged;
    std::ranges::merge(runs_[runs_.size() - 2], runs_.back(), std::back_inserter(merged),
                       std::greater(), &Doubtful::tolerance, &Doubtful::tolerance);
    sum_from(merged, merged.begin());
    runs_.pop_back();
    runs_.back() = std::move(merged);
  }
}

Enclosure TruncatedMean::doubtful_sum(const Rational& threshold) const {
  Enclosure sum;
  for (const Run& run : runs_) {
    const auto end = std::ranges::upper_bound(run, threshold, std::greater(), &Doubtful::tolerance);
    if (end != run.begin()) {
      sum = sum + (end - 1)->running_sum;
    }
  }
  return sum;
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
