#include "clearing/intake.hpp"

#include <algorithm>
#include <cmath>
#include <string>

#include "refusal.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clearing/intake.cpp"
#include <hwy/foreach_target.h>

#include "numeric/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

bool copy_if_valid(const Auction& auction, const Offers offers) {
  const std::size_t lanes = hn::Lanes(d);
  const auto [demand, floor, ceiling, bids, capacities] = auction;
  const auto zero = hn::Zero(d);
  const auto least = hn::Set(d, min_magnitude);
  auto valid = hn::Eq(zero, zero);
  std::size_t i = 0;
  for (; i + lanes <= bids.size(); i += lanes) {
    const auto bid = hn::LoadU(d, &bids[i]);
    const auto capacity = hn::LoadU(d, &capacities[i]);
    const auto idle = hn::Eq(capacity, zero);
    const auto bid_valid =
        hn::And(hn::And(hn::Ge(bid, hn::Set(d, floor)), hn::Le(bid, hn::Set(d, ceiling))),
                hn::Or(hn::Ge(bid, least), hn::Eq(bid, zero)));
    const auto capacity_valid =
        hn::Or(idle, hn::And(hn::Ge(capacity, least), hn::Le(capacity, hn::Set(d, max_magnitude))));
    valid = hn::And(valid, hn::And(bid_valid, capacity_valid));
    // Abs turns -0 into 0, so that keys order as their bits do.
    hn::Store(hn::IfThenElse(idle, hn::Set(d, absent), hn::Abs(bid)), d, offers.keys + i);
    hn::Store(hn::Min(hn::Abs(capacity), hn::Set(d, 2 * demand)), d, offers.capacities + i);
  }
  for (; i < bids.size(); ++i) {
    if (!in_range(bids[i]) || bids[i] < floor || bids[i] > ceiling || !in_range(capacities[i])) {
      return false;
    }
    offers.keys[i] = capacities[i] == 0 ? absent : std::abs(bids[i]);
    offers.capacities[i] = std::min(std::abs(capacities[i]), 2 * demand);
  }
  return hn::AllTrue(d, valid);
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

HWY_EXPORT(copy_if_valid);

void take_in(const Auction& auction, Offers& offers) {
  if (!HWY_DYNAMIC_DISPATCH(copy_if_valid)(auction, offers)) {
    for (std::size_t i = 0; i < auction.bids.size(); ++i) {
      const std::string worker = " of worker " + std::to_string(i);
      validate_bid("the bid" + worker, auction.bids[i], auction.floor, auction.ceiling);
      require_in_range("the capacity" + worker, auction.capacities[i]);
    }
  }
  offers.end_at(auction.bids.size());
}

}  // namespace tducb::fast
#endif
