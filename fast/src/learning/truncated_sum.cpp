#include "learning/truncated_sum.hpp"

#include <bit>
#include <span>

namespace tducb::fast {
namespace {

// For every job below 2^62, L is between 2.77 and 171.9.
constexpr double below_every_level = 2.7;
constexpr double above_every_level = 175;

/// Levels that differ by more than this ratio are in the right order as doubles.
constexpr double clear_ratio = 1 + 0x1p-44;

}  // namespace

void TruncatedSum::add(const Fine& sample, const Fine& moment) {
  ++samples_;
  const double allowance = moment.nearest() * static_cast<double>(samples_);
  const double square = sample.nearest() * sample.nearest();  // Zero or infinity still compare.
  if (allowance >= above_every_level * square) {
    lasting_ = lasting_ + sample;
    return;
  }
  if (allowance <= below_every_level * square) {
    return;
  }
  prepared_ = {};
  expiring_.push_back({moment * counted<Fine>(samples_) / (sample * sample), sample});
  const std::span run =
      std::span(expiring_).last(std::size_t{1} << std::countr_zero(expiring_.size()));
  std::sort(run.begin(), run.end(), [](const Expiring& a, const Expiring& b) {
    return a.last_level.nearest() > b.last_level.nearest();
  });
  Fine sum;
  for (Expiring& entry : run) {
    sum = sum + entry.sample;
    entry.running_sum = sum;
  }
}

Fine TruncatedSum::at(std::uint64_t job, double level) const {
  return prepared_.holds(level) ? lasting_ + prepared_.sum : stretch_at(job, level, lasting_).sum;
}

void TruncatedSum::prepare_for(std::uint64_t job, double level) {
  if (!prepared_.holds(level)) {
    const Stretch stretch = stretch_at(job, level, {});
    prepared_ = stretch.holds(level) ? stretch : Stretch{};
  }
}

void TruncatedSum::keep(Archive& archive) {
  archive.keep_all(samples_, lasting_);
  archive.keep_list(expiring_, [&](Expiring& entry) {
    archive.keep_all(entry.last_level, entry.sample, entry.running_sum);
  });
}

TruncatedSum::Stretch TruncatedSum::stretch_at(std::uint64_t job, double level,
                                               const Fine& start) const {
  Stretch stretch{0, above_every_level, start};
  Fine& sum = stretch.sum;
  for (std::span rest(expiring_); !rest.empty();) {
    const std::span run = rest.first(std::bit_floor(rest.size()));
    rest = rest.subspan(run.size());
    auto entry = std::partition_point(run.begin(), run.end(), [&](const Expiring& candidate) {
      return candidate.last_level.nearest() > level * clear_ratio;
    });
    if (entry != run.begin()) {
      sum = sum + (entry - 1)->running_sum;
      stretch.high = std::min(stretch.high, (entry - 1)->last_level.nearest() / clear_ratio);
    }
    if (entry != run.end()) {
      stretch.low = std::max(stretch.low, entry->last_level.nearest() * clear_ratio);
    }
    for (; entry != run.end() && entry->last_level.nearest() * clear_ratio >= level; ++entry) {
      const Fine headroom = entry->last_level - confidence_level<Fine>(job);
      if (headroom.lower() >= 0) {
        sum = sum + entry->sample;
      } else if (headroom.upper() >= 0) {
        sum = sum + entry->sample * Fine{{0.5}, 0.5};
      }
    }
  }
  return stretch;
}

}  // namespace tducb::fast
