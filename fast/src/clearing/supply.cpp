#include "clearing/supply.hpp"

#include <bit>
#include <cstdint>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clearing/supply.cpp"
#include <hwy/foreach_target.h>

#include "numeric/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

HWY_INLINE Vector add_if_within(Vector sum, Vector pivots, const Offers& offers, std::size_t i) {
  return hn::IfThenElse(hn::Le(hn::Set(d, offers.keys[i]), pivots),
                        hn::Add(sum, hn::Set(d, offers.capacities[i])), sum);
}

// Each lane holds a pivot, so nothing has to be summed across lanes.
void estimate_supplies(const Offers offers, const Pivots& pivots, Pivots& supplies) {
  for (std::size_t first = 0; first < max_lanes; first += hn::Lanes(d)) {
    const Vector limits = hn::LoadU(d, &pivots[first]);
    Vector sum0 = hn::Zero(d);
    Vector sum1 = sum0;
    Vector sum2 = sum0;
    Vector sum3 = sum0;
    for (std::size_t i = 0; i < offers.size; i += 4) {
      sum0 = add_if_within(sum0, limits, offers, i);
      sum1 = add_if_within(sum1, limits, offers, i + 1);
      sum2 = add_if_within(sum2, limits, offers, i + 2);
      sum3 = add_if_within(sum3, limits, offers, i + 3);
    }
    hn::StoreU(hn::Add(hn::Add(sum0, sum1), hn::Add(sum2, sum3)), d, &supplies[first]);
  }
}

/// Adding and subtracting this rounds a number of magnitude up to `bound` to a grid. The grid's
/// step is at most 2^-49 * bound, and sums of its points are exact up to 8 * bound.
HWY_INLINE double grid_offset(double bound) {
  constexpr std::uint64_t exponent_bits = 0x7FFULL << 52U;
  return 12 * std::bit_cast<double>(std::bit_cast<std::uint64_t>(bound) & exponent_bits);
}

// Each capacity splits without error into a point of a coarse grid, a point of a fine grid and a
// residue, which is zero unless the capacity is tiny beside the supply.
void subtract_supply(const Offers offers, double key, double estimate, ExactSum& need) {
  const double bound = 2 * estimate;
  const Vector coarse_offset = hn::Set(d, grid_offset(bound));
  const Vector fine_offset =
      hn::Set(d, grid_offset(bound * 0x1p-50 * static_cast<double>(offers.size)));
  Vector coarse_sum = hn::Zero(d);
  Vector fine_sum = hn::Zero(d);
  for (std::size_t i = 0; i < offers.size; i += hn::Lanes(d)) {
    const Vector capacity = hn::IfThenElseZero(
        hn::Le(hn::Load(d, offers.keys + i), hn::Set(d, key)), hn::Load(d, offers.capacities + i));
    const Vector coarse = hn::Sub(hn::Add(capacity, coarse_offset), coarse_offset);
    const Vector rest = hn::Sub(capacity, coarse);
    const Vector fine = hn::Sub(hn::Add(rest, fine_offset), fine_offset);
    coarse_sum = hn::Add(coarse_sum, coarse);
    fine_sum = hn::Add(fine_sum, fine);
    if (HWY_UNLIKELY(!hn::AllTrue(d, hn::Eq(rest, fine)))) {
      Lanes residues{};
      hn::StoreU(hn::Sub(rest, fine), d, residues.data());
      for (const double residue : residues) {
        need.add(-residue);
      }
    }
  }
  need.add(-hn::GetLane(hn::SumOfLanes(d, coarse_sum)));
  need.add(-hn::GetLane(hn::SumOfLanes(d, fine_sum)));
}

void keep_between(const Offers offers, double low, double high, Offers& kept) {
  const Offers out = kept;
  std::size_t count = 0;
  for (std::size_t i = 0; i < offers.size; i += hn::Lanes(d)) {
    const Vector keys = hn::Load(d, offers.keys + i);
    const Vector capacities = hn::Load(d, offers.capacities + i);
    const auto inside = hn::And(hn::Gt(keys, hn::Set(d, low)), hn::Lt(keys, hn::Set(d, high)));
    hn::StoreU(hn::Compress(keys, inside), d, out.keys + count);
    hn::StoreU(hn::Compress(capacities, inside), d, out.capacities + count);
    count += hn::CountTrue(d, inside);
  }
  kept.end_at(count);
}

double keep_ties(const Offers offers, double key, Offers& ties) {
  const Offers out = ties;
  Vector largest = hn::Zero(d);
  std::size_t count = 0;
  for (std::size_t i = 0; i < offers.size; i += hn::Lanes(d)) {
    const Vector keys = hn::Load(d, offers.keys + i);
    const Vector capacities = hn::Load(d, offers.capacities + i);
    largest = hn::Max(largest, hn::IfThenElseZero(hn::Le(keys, hn::Set(d, key)), capacities));
    const auto tied = hn::Eq(keys, hn::Set(d, key));
    if (!hn::AllFalse(d, tied)) {
      const Vector positions = hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<double>(i)));
      hn::StoreU(hn::Compress(positions, tied), d, out.keys + count);
      hn::StoreU(hn::Compress(capacities, tied), d, out.capacities + count);
      count += hn::CountTrue(d, tied);
    }
  }
  ties.end_at(count);
  return hn::GetLane(hn::MaxOfLanes(d, largest));
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

HWY_EXPORT(estimate_supplies);
HWY_EXPORT(subtract_supply);
HWY_EXPORT(keep_between);
HWY_EXPORT(keep_ties);

Pivots estimate_supplies(const Offers& offers, const Pivots& pivots) {
  Pivots supplies;
  HWY_DYNAMIC_DISPATCH(estimate_supplies)(offers, pivots, supplies);
  return supplies;
}

void subtract_supply(const Offers& offers, double key, double estimate, ExactSum& need) {
  HWY_DYNAMIC_DISPATCH(subtract_supply)(offers, key, estimate, need);
}

void keep_between(const Offers& offers, double low, double high, Offers& kept) {
  HWY_DYNAMIC_DISPATCH(keep_between)(offers, low, high, kept);
}

double keep_ties(const Offers& offers, double key, Offers& ties) {
  return HWY_DYNAMIC_DISPATCH(keep_ties)(offers, key, ties);
}

}  // namespace tducb::fast
#endif
