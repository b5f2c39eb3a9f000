#include "clearing/intake.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string>

#include "clearing/supply.hpp"
#include "refusal.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clearing/intake.cpp"
#include <hwy/foreach_target.h>

#include "numeric/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

HWY_INLINE Mask are_valid(Vector bid, Vector capacity, const Auction& auction) {
  const Vector least = hn::Set(d, min_magnitude);
  const Mask bid_valid = hn::And(
      hn::And(hn::Ge(bid, hn::Set(d, auction.floor)), hn::Le(bid, hn::Set(d, auction.ceiling))),
      hn::Or(hn::Ge(bid, least), hn::Eq(bid, hn::Zero(d))));
  const Mask capacity_valid =
      hn::Or(hn::Eq(capacity, hn::Zero(d)),
             hn::And(hn::Ge(capacity, least), hn::Le(capacity, hn::Set(d, max_magnitude))));
  return hn::And(bid_valid, capacity_valid);
}

// Abs turns -0 into 0, so that keys order as their bits do.
bool copy_if_valid(const Auction auction, const Offers offers) {
  Mask valid = hn::FirstN(d, max_lanes);
  for (std::size_t i = 0; i < auction.bids.size(); i += hn::Lanes(d)) {
    const Vector bid = load_up_to_end(auction.bids, i, auction.ceiling);
    const Vector capacity = load_up_to_end(auction.capacities, i, 0);
    valid = hn::And(valid, are_valid(bid, capacity, auction));
    hn::Store(hn::IfThenElse(hn::Eq(capacity, hn::Zero(d)), hn::Set(d, absent), hn::Abs(bid)), d,
              offers.keys + i);
    hn::Store(hn::Min(hn::Abs(capacity), hn::Set(d, 2 * auction.demand)), d, offers.capacities + i);
  }
  return hn::AllTrue(d, valid);
}

// The input is read once, in blocks that stay in the fastest cache. Few offers are in the range, so
// the vector loop only marks them, 64 to a word.
bool sift_if_valid(const Auction auction, const BidRange range, Window& window) {
  constexpr std::size_t block_size = 8 * word_size;
  HWY_ALIGN std::array<double, block_size> cheaper;
  std::array<std::uint64_t, block_size / word_size> marks;
  Offers kept = window.offers;
  Vector first = hn::Zero(d);
  Vector second = first;
  double largest = 0;
  for (std::size_t start = 0; start < auction.bids.size(); start += block_size) {
    Mask valid = hn::FirstN(d, max_lanes);
    for (std::size_t word = 0; word < marks.size(); ++word) {
      std::uint64_t marked = 0;
      for (std::size_t bit = 0; bit < word_size; bit += hn::Lanes(d)) {
        const std::size_t i = word * word_size + bit;
        prefetch_beyond(auction.bids, start + i);
        prefetch_beyond(auction.capacities, start + i);
        const Vector bid = load_up_to_end(auction.bids, start + i, auction.ceiling);
        const Vector capacity = load_up_to_end(auction.capacities, start + i, 0);
        valid = hn::And(valid, are_valid(bid, capacity, auction));
        const Mask is_cheaper = hn::Lt(bid, hn::Set(d, range.low));
        const Vector counted = hn::IfThenElseZero(is_cheaper, capacity);
        hn::Store(counted, d, &cheaper[i]);
        keep_two_largest(counted, first, second);
        const Mask inside = hn::AndNot(is_cheaper, hn::Le(bid, hn::Set(d, range.high)));
        marked |= std::uint64_t{bits_of(inside)} << bit;
      }
      marks[word] = marked;
    }
    if (!hn::AllTrue(d, valid)) {
      return false;
    }
    const double bound = hn::GetLane(hn::MaxOfLanes(d, first)) * block_size;
    fast::subtract_supply({cheaper.data(), cheaper.data(), block_size}, absent, bound, window.need);
    for (std::size_t word = 0; word < marks.size(); ++word) {
      for_each_bit(marks[word], start + word * word_size, [&](std::size_t worker) {
        if (worker < auction.bids.size() && auction.capacities[worker] > 0) {
          const double capacity = std::min(auction.capacities[worker], 2 * auction.demand);
          largest = std::max(largest, capacity);
          kept.keys[kept.size] = std::abs(auction.bids[worker]);
          kept.capacities[kept.size] = capacity;
          window.workers[kept.size++] = static_cast<double>(worker);
        }
      });
    }
  }
  window.offers.end_at(kept.size);
  window.cheaper = two_largest_of_lanes(first, second);
  window.largest = largest;
  return true;
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

namespace {

HWY_EXPORT(copy_if_valid);
HWY_EXPORT(sift_if_valid);

void refuse_first_bad_number(const Auction& auction) {
  for (std::size_t i = 0; i < auction.bids.size(); ++i) {
    const std::string worker = " of worker " + std::to_string(i);
    validate_bid("the bid" + worker, auction.bids[i], auction.floor, auction.ceiling);
    require_in_range("the capacity" + worker, auction.capacities[i]);
  }
}

}  // namespace

void take_in(const Auction& auction, std::span<const double> bids,
             std::span<const double> capacities, Offers& offers) {
  const Auction part{auction.demand, auction.floor, auction.ceiling, bids, capacities};
  if (!HWY_DYNAMIC_DISPATCH(copy_if_valid)(part, offers)) {
    refuse_first_bad_number(auction);
  }
  offers.end_at(bids.size());
}

Window take_in_range(const Auction& auction, BidRange range, Offers offers, double* workers) {
  Window window{{offers.keys, offers.capacities}, ExactSum(auction.demand), workers};
  if (!HWY_DYNAMIC_DISPATCH(sift_if_valid)(auction, range, window)) {
    refuse_first_bad_number(auction);
  }
  return window;
}

}  // namespace tducb::fast
#endif
