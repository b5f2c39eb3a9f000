// Who wins turns on whether the supply at some key covers the demand, and a sum in doubles can get
// that wrong by its last bit. So the supply is first estimated, which settles most comparisons, and
// is summed exactly only where the estimate is too close to call.
//
// Highway compiles the first part of this file once for each instruction set. The part under
// HWY_ONCE calls the best one that the processor has.
#include "clearing/supply.hpp"

#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "numeric/double_double.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "clearing/supply.cpp"
#include <hwy/foreach_target.h>

#include "numeric/vector-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tducb::fast::HWY_NAMESPACE {

/// Adds the capacity of offer `i` to each lane whose pivot is at or above the offer's key.
HWY_INLINE Vector add_if_within(Vector sum, Vector pivots, const Offers& offers, std::size_t i) {
  return hn::IfThenElse(hn::Le(hn::Set(d, offers.keys[i]), pivots),
                        hn::Add(sum, hn::Set(d, offers.capacities[i])), sum);
}

// Each lane holds a pivot, so nothing has to be summed across lanes. There are four running sums so
// that no addition waits for the one before it. The last round may read up to three offers past the
// end, which are padding with no capacity.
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
///
/// Masking all but the exponent gives p, the greatest power of two up to `bound`. A number below 2p
/// in size, plus 12p, lies between 8p and 16p, where doubles are 2^-49 * p apart. So the addition
/// rounds it to a multiple of that step, and the subtraction is exact. Every such multiple up to
/// 16p is a double, so adding them never rounds, in whatever order it is done.
HWY_INLINE double grid_offset(double bound) {
  constexpr std::uint64_t exponent_bits = 0x7FFULL << 52U;
  return 12 * std::bit_cast<double>(std::bit_cast<std::uint64_t>(bound) & exponent_bits);
}

/// A residue is what two grids leave of a capacity. This many are gathered, and then summed.
constexpr std::size_t max_residues = 256;

/// Takes `count` numbers, in whole vectors, from `need`, and leaves them zero. Each pass moves the
/// leading 40 bits of the largest, and whatever of the others is as high.
///
/// A pass splits each residue into its nearest grid point and the rest, both without error. The
/// grid is made for 256 times the largest residue, so the points of all of them add up exactly.
/// That costs 8 of the grid's 49 bits. The rests go round again on a finer grid, until all are
/// zero.
HWY_NOINLINE void subtract_residues(double* residues, std::size_t count, ExactSum& need) {
  Vector offset = hn::Set(d, 0x1p400);  // The first pass moves nothing, and finds the largest.
  for (double left = 1; left > 0;) {
    Vector sum = hn::Zero(d);
    Vector largest = sum;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
      const Vector residue = hn::Load(d, residues + i);
      const Vector point = hn::Sub(hn::Add(residue, offset), offset);
      const Vector rest = hn::Sub(residue, point);
      hn::Store(rest, d, residues + i);
      sum = hn::Add(sum, point);
      largest = hn::Max(largest, hn::Abs(rest));
    }
    need.add(-hn::GetLane(hn::SumOfLanes(d, sum)));
    left = hn::GetLane(hn::MaxOfLanes(d, largest));
    offset = hn::Set(d, grid_offset(left * max_residues));
  }
}

// Each capacity splits without error into a point of a coarse grid, a point of a fine grid and a
// residue, which is zero unless the capacity is tiny beside the supply. The points of each grid add
// up exactly in plain doubles, so the slow exact sum `need` takes two numbers, and not one for each
// offer.
void subtract_supply(const Offers offers, double key, double estimate, ExactSum& need) {
  const double bound = 2 * estimate;  // At least the supply, and so at least any capacity in it.
  const Vector coarse_offset = hn::Set(d, grid_offset(bound));
  // The coarse grid leaves at most half its step of each capacity. This bounds the sum of those.
  const Vector fine_offset =
      hn::Set(d, grid_offset(bound * 0x1p-50 * static_cast<double>(offers.size)));
  Vector coarse_sum = hn::Zero(d);
  Vector fine_sum = hn::Zero(d);
  HWY_ALIGN std::array<double, max_residues> residues;
  std::size_t residue_count = 0;
  for (std::size_t i = 0; i < offers.size; i += hn::Lanes(d)) {
    // Offers above the key count as zero, which saves a branch.
    const Vector capacity = hn::IfThenElseZero(
        hn::Le(hn::Load(d, offers.keys + i), hn::Set(d, key)), hn::Load(d, offers.capacities + i));
    const Vector coarse = hn::Sub(hn::Add(capacity, coarse_offset), coarse_offset);
    const Vector rest = hn::Sub(capacity, coarse);
    const Vector fine = hn::Sub(hn::Add(rest, fine_offset), fine_offset);
    coarse_sum = hn::Add(coarse_sum, coarse);
    fine_sum = hn::Add(fine_sum, fine);
    if (HWY_UNLIKELY(!hn::AllTrue(d, hn::Eq(rest, fine)))) {
      hn::Store(hn::Sub(rest, fine), d, &residues[residue_count]);
      residue_count += hn::Lanes(d);
      if (residue_count == max_residues) {
        subtract_residues(residues.data(), std::exchange(residue_count, 0), need);
      }
    }
  }
  if (residue_count > 0) {
    subtract_residues(residues.data(), residue_count, need);
  }
  need.add(-hn::GetLane(hn::SumOfLanes(d, coarse_sum)));
  need.add(-hn::GetLane(hn::SumOfLanes(d, fine_sum)));
}

/// Appends the chosen lanes to `out`. Below AVX-512, Highway 1.0.3 compresses with a table that
/// g++ 12 copies to the stack on every call, which is far slower than going lane by lane.
HWY_INLINE void append(Mask chosen, Vector keys, Vector capacities, Offers& out) {
  if constexpr (HWY_TARGET <= HWY_AVX3) {
    hn::CompressStore(keys, chosen, d, out.keys + out.size);
    out.size += hn::CompressStore(capacities, chosen, d, out.capacities + out.size);
  } else {
    const Lanes key = lanes_of(keys);
    const Lanes capacity = lanes_of(capacities);
    const unsigned flags = bits_of(chosen);
    // Every lane is written, but the end moves on only past a chosen one, so there is no branch.
    for (std::size_t lane = 0; lane < hn::Lanes(d); ++lane) {
      out.keys[out.size] = key[lane];
      out.capacities[out.size] = capacity[lane];
      out.size += (flags >> lane) & 1U;
    }
  }
}

// This works in place too: a vector is loaded before it is stored, and never lands further on.
void keep_between(const Offers offers, double low, double high, Offers& kept) {
  Offers out{kept.keys, kept.capacities};
  for (std::size_t i = 0; i < offers.size; i += hn::Lanes(d)) {
    const Vector keys = hn::Load(d, offers.keys + i);
    append(hn::And(hn::Gt(keys, hn::Set(d, low)), hn::Lt(keys, hn::Set(d, high))), keys,
           hn::Load(d, offers.capacities + i), out);
  }
  kept.end_at(out.size);
}

TwoLargest keep_ties(const Offers offers, double key, Offers& ties) {
  Offers out{ties.keys, ties.capacities};
  Vector first = hn::Zero(d);
  Vector second = first;
  for (std::size_t i = 0; i < offers.size; i += hn::Lanes(d)) {
    const Vector keys = hn::Load(d, offers.keys + i);
    const Vector capacities = hn::Load(d, offers.capacities + i);
    keep_two_largest(hn::IfThenElseZero(hn::Lt(keys, hn::Set(d, key)), capacities), first, second);
    const Mask tied = hn::Eq(keys, hn::Set(d, key));
    if (!hn::AllFalse(d, tied)) {
      // Equal bids are ranked by their positions, i, i + 1, ..., which become their keys.
      append(tied, hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<double>(i))), capacities, out);
    }
  }
  ties.end_at(out.size);
  return two_largest_of_lanes(first, second);
}

// Each lane keeps a double-double sum, so the error does not grow with the number of offers.
double discount_at(const Offers offers, double key) {
  Vector high = hn::Zero(d);
  Vector low = high;
  for (std::size_t i = 0; i < offers.size; i += hn::Lanes(d)) {
    const Vector saving = hn::Sub(hn::Set(d, key), hn::Load(d, offers.keys + i));
    accumulate(hn::Mul(hn::Max(saving, hn::Zero(d)), hn::Load(d, offers.capacities + i)), high,
               low);
    // Moves what fits from `low` into `high`, so that `low` stays too small for its own rounding
    // to matter.
    const Vector whole = hn::Add(high, low);
    low = hn::Sub(low, hn::Sub(whole, high));
    high = whole;
  }
  DoubleDouble discount{hn::GetLane(hn::SumOfLanes(d, low))};
  for (const double lane : lanes_of(high)) {
    discount = discount + lane;
  }
  return discount.high;
}

}  // namespace tducb::fast::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tducb::fast {

HWY_EXPORT(estimate_supplies);
HWY_EXPORT(subtract_supply);
HWY_EXPORT(keep_between);
HWY_EXPORT(keep_ties);
HWY_EXPORT(discount_at);

Pivots estimate_supplies(const Offers& offers, const Pivots& pivots) {
  Pivots supplies;
  HWY_DYNAMIC_DISPATCH(estimate_supplies)(offers, pivots, supplies);
  return supplies;
}

void subtract_supply(const Offers& offers, double key, double estimate, ExactSum& need) {
  if (estimate > 0) {  // Otherwise there is no supply, and no grid could be made for it.
    HWY_DYNAMIC_DISPATCH(subtract_supply)(offers, key, estimate, need);
  }
}

void keep_between(const Offers& offers, double low, double high, Offers& kept) {
  HWY_DYNAMIC_DISPATCH(keep_between)(offers, low, high, kept);
}

double discount_at(const Offers& offers, double key) {
  return HWY_DYNAMIC_DISPATCH(discount_at)(offers, key);
}

TwoLargest keep_ties(const Offers& offers, double key, Offers& ties) {
  return HWY_DYNAMIC_DISPATCH(keep_ties)(offers, key, ties);
}

}  // namespace tducb::fast
#endif
