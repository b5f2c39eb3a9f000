#include "clearing/window.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "clearing/selection.hpp"

namespace tducb::fast {
namespace {

/// Evenly spaced offers, each of which stands for `stride` of the job's.
class BidSample {
 public:
  BidSample(const Auction& auction, const ClearingBuffers& buffers)
      : offers_(buffers.sample()), scratch_(buffers.scratch()), ceiling_(auction.ceiling) {
    const std::size_t workers = auction.bids.size();
    const std::size_t stride = sample_stride(workers);
    std::size_t count = 0;
    for (std::size_t worker = stride / 2; worker < workers; worker += stride, ++count) {
      scratch_.keys[count] = auction.bids[worker];
      scratch_.capacities[count] = auction.capacities[worker];
    }
    take_in(auction, {scratch_.keys, count}, {scratch_.capacities, count}, offers_);
    stride_ = static_cast<double>(stride);
    double squares = 0;
    for (const double capacity : std::span(offers_.capacities, count)) {
      total_ += stride_ * capacity;
      squares += (stride_ * capacity) * (stride_ * capacity);
    }
    grain_ = total_ > 0 ? squares / total_ : 0;
  }

  /// An estimate of what the job's offers below `bid` supply.
  [[nodiscard]] double supply_below(double bid) const {
    double supply = 0;
    for (std::size_t i = 0; i < offers_.size; ++i) {
      supply += offers_.keys[i] < bid ? offers_.capacities[i] : 0;
    }
    return stride_ * supply;
  }

  /// The bids between which supply very likely grows from below `need` to `reach` beyond it.
  /// Nothing if that would leave out too few offers to be worth a pass.
  [[nodiscard]] std::optional<BidRange> range_around(double need, double reach) const {
    need = std::clamp(need, 0.0, total_);
    const BidRange range{bid_supplying(need - error_at(need)),
                         bid_supplying(need + reach + error_at(need + reach))};
    const auto inside = std::count_if(offers_.keys, offers_.keys + offers_.size, [&](double bid) {
      return range.low <= bid && bid <= range.high;
    });
    const bool narrow = total_ > 0 && 4 * static_cast<std::size_t>(inside) < 3 * offers_.size;
    return narrow ? std::optional(range) : std::nullopt;
  }

 private:
  /// About three standard deviations of an estimated supply, and more where few offers make it up.
  [[nodiscard]] double error_at(double supply) const {
    return 3 * std::sqrt(supply * grain_) + 5 * grain_;
  }

  [[nodiscard]] double bid_supplying(double supply) const {
    const double sampled = supply / stride_;
    if (sampled < min_magnitude) {
      return 0;
    }
    ExactSum need(sampled);
    return std::min(Selection(offers_, need, sampled, scratch_).key(), ceiling_);
  }

  Offers offers_;
  Offers scratch_;
  double ceiling_;
  double stride_ = 0;
  double total_ = 0;
  double grain_ = 0;  // The size of a typical step in the estimated supply.
};

/// Whether the demand is still met without any one offer, so that every payment is settled inside
/// the window. The factor is far more than the rounding of any quantity that a payment looks up.
bool has_stand_ins(const Window& window, double largest) {
  ExactSum unmet = window.need;
  subtract_supply(window.offers, absent, largest * static_cast<double>(window.offers.size), unmet);
  return -unmet.rounded() > largest * (1 + 0x1p-20);
}

std::optional<Window> narrow(const Auction& auction, const ClearingBuffers& buffers) {
  const BidSample sample(auction, buffers);
  std::optional<BidRange> range = sample.range_around(auction.demand, 0);
  for (int tries = 2; range && tries > 0; --tries) {
    const Window window = take_in_range(auction, *range, buffers.offers(), buffers.workers());
    const double largest = std::max(window.cheaper.first, window.largest);
    const double need = window.need.rounded();
    if (need > 0 && (range->high == auction.ceiling || has_stand_ins(window, largest))) {
      return window;
    }
    // The sample has missed some large offer. The pass has shown by how much it is off.
    range = sample.range_around(sample.supply_below(range->low) + need,
                                std::min(largest, auction.demand));
  }
  return std::nullopt;
}

}  // namespace

// A larger sample costs more, and leaves a smaller window. About n^(2/3) offers balance the two.
std::size_t sample_stride(std::size_t workers) {
  return static_cast<std::size_t>(2 * std::cbrt(workers)) | 1U;
}

Window find_window(const Auction& auction, const ClearingBuffers& buffers) {
  if (auction.bids.size() >= many_offers) {
    if (const std::optional<Window> window = narrow(auction, buffers)) {
      return *window;
    }
  }
  Window whole{buffers.offers(), ExactSum(auction.demand)};
  take_in(auction, auction.bids, auction.capacities, whole.offers);
  return whole;
}

}  // namespace tducb::fast
