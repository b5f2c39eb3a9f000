#include "clearing/settlement.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clearing/settlement.cpp"
#include <hwy/foreach_target.h>

#include "clearing/premium_curve-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

/// The least double that is not below a * b.
HWY_INLINE Vector product_rounded_up(Vector a, Vector b) {
  const Vector product = hn::Mul(a, b);
#if HWY_NATIVE_FMA
  const Vector error = hn::MulSub(a, b, product);
#else
  const Vector scaled_a = hn::Mul(a, hn::Set(d, splitter));
  const Vector scaled_b = hn::Mul(b, hn::Set(d, splitter));
  const Vector a1 = hn::Sub(scaled_a, hn::Sub(scaled_a, a));
  const Vector b1 = hn::Sub(scaled_b, hn::Sub(scaled_b, b));
  const Vector a2 = hn::Sub(a, a1);
  const Vector b2 = hn::Sub(b, b1);
  Vector error = hn::Sub(hn::Mul(a1, b1), product);
  error = hn::Add(hn::Add(hn::Add(error, hn::Mul(a1, b2)), hn::Mul(a2, b1)), hn::Mul(a2, b2));
#endif
  const Vector next = hn::BitCast(d, hn::Add(hn::BitCast(bits, product), hn::Set(bits, 1)));
  return hn::IfThenElse(hn::Gt(error, hn::Zero(d)), next, product);
}

HWY_INLINE void store_up_to_end(Vector values, std::span<double> out, std::size_t first) {
  if (HWY_LIKELY(first + hn::Lanes(d) <= out.size())) {
    hn::StoreU(values, d, &out[first]);
    return;
  }
  std::copy_n(lanes_of(values).begin(), out.size() - first, &out[first]);
}

Totals settle(const Auction auction, const Cutoff cutoff, const Tariff tariff,
              std::span<double> allocation, std::span<double> payments) {
  const VectorPremium premium_for(tariff.premium);
  const Vector cutoff_bid = hn::Set(d, cutoff.bid);
  const Vector cutoff_position = hn::Set(d, static_cast<double>(cutoff.position));
  Vector position = hn::Iota(d, 0);
  Vector cost = hn::Zero(d);
  Vector cost_error = cost;
  Vector paid = cost;
  Vector paid_error = cost;
  std::size_t winners = 0;
  for (std::size_t i = 0; i < auction.bids.size(); i += hn::Lanes(d)) {
    if (auction.bids.size() >= many_offers) {
      prefetch_beyond(auction.bids, i);
      prefetch_beyond(auction.capacities, i);
      prefetch_beyond(allocation, i);
      prefetch_beyond(payments, i);
    }
    const Vector bid = hn::Abs(load_up_to_end(auction.bids, i, 0));  // Never -0.
    const Vector capacity = load_up_to_end(auction.capacities, i, 0);
    const Mask early = hn::Or(hn::Lt(bid, cutoff_bid),
                              hn::And(hn::Eq(bid, cutoff_bid), hn::Lt(position, cutoff_position)));
    const Mask wins = hn::And(early, hn::Gt(capacity, hn::Zero(d)));
    const Vector share = hn::IfThenElseZero(wins, capacity);
    const Vector premium = premium_for(hn::Sub(share, hn::Set(d, tariff.spare)));
    const Vector payment = hn::Max(hn::Add(hn::Mul(hn::Set(d, tariff.price), share), premium),
                                   product_rounded_up(bid, share));
    store_up_to_end(share, allocation, i);
    store_up_to_end(payment, payments, i);
    accumulate(hn::Mul(bid, share), cost, cost_error);
    accumulate(payment, paid, paid_error);
    winners += hn::CountTrue(d, wins);
    position = hn::Add(position, hn::Set(d, static_cast<double>(hn::Lanes(d))));
  }
  return {.total_cost = hn::GetLane(hn::SumOfLanes(d, hn::Add(cost, cost_error))),
          .total_payment = hn::GetLane(hn::SumOfLanes(d, hn::Add(paid, paid_error))),
          .winners = winners};
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

HWY_EXPORT(settle);

Totals settle(const Auction& auction, const Cutoff& cutoff, const Tariff& tariff,
              std::span<double> allocation, std::span<double> payments) {
  return HWY_DYNAMIC_DISPATCH(settle)(auction, cutoff, tariff, allocation, payments);
}

}  // namespace tducb::fast
#endif
