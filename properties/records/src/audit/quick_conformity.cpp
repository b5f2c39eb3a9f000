#include "audit/quick_conformity.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "numeric/double_double.hpp"
#include "reference/src/whole_units.hpp"

namespace tducb::properties::audit {
namespace {

using detail::CompactNumber;
using reference::Rule;

__extension__ using Whole = __int128;

constexpr int most_places = 37;  // 10^37 is below 2^123.

/// A hundred million numbers below this have a sum that fits.
constexpr Whole units_limit = Whole{1'000'000'000'000'000} * 1'000'000'000'000'000;
constexpr std::size_t most_terms = 100'000'000;

/// By exponent.
constexpr auto times_ten_to = [] {
  std::array<reference::Scaling<Whole>, most_places + 1> scalings{};
  Whole power = 1;
  for (reference::Scaling<Whole>& scaling : scalings) {
    scaling = {power, units_limit};
    power *= 10;
  }
  return scalings;
}();

constexpr Whole ten_to(int exponent) { return times_ten_to[exponent].factor; }

/// floating_point_noise() is 10 to minus this.
constexpr int noise_places = 13;

/// With u = 2^-53: a price is within 3.1u, and a quantity too, so a product is within 7.2u. Sums
/// have no negative term, and the long one is compensated, so a due is within 11u. The recorded
/// payment is within 3.1u, and the slack within 10u. This allows each of the three 16u.
constexpr double money_error = 0x1p-49;

}  // namespace

bool QuickConformity::suits(const AuditTerms& terms) {
  return terms.tolerance.capacity.is_zero() && terms.tolerance.bid.is_zero() &&
         terms.tolerance.unit_price.is_zero();
}

QuickConformity::QuickConformity(const AuditTerms& terms)
    : share_tolerance_(terms.tolerance.share), tasks_(terms.tasks) {
  const RecordTolerance& tolerance = terms.tolerance;
  if (tolerance.payment) {
    payment_tolerance_ = reference::to_double(*tolerance.payment, reference::Rounding::down);
  }
}

/// False if a number is not short, or a sum of them could overflow.
bool QuickConformity::count_in_units() {
  using detail::last_place;
  const detail::CompactAuction& auction = job_->auction;
  const std::array terms{
      auction.demand, share_tolerance_.value_or(CompactNumber()),
      tasks_ ? CompactNumber(auction.demand.exact() / Rational(*tasks_)) : CompactNumber()};
  const std::optional<int> price = last_place(auction.bids, last_place({&auction.ceiling, 1}));
  const std::optional<int> place =
      last_place(auction.capacities, last_place(job_->allocation, last_place(terms)));
  const std::optional<int> money = last_place(job_->payments);
  if (!price || !place || !money) {
    return false;
  }
  place_ = *place;
  money_place_ = std::min(*money, *price + *place);
  // The common denominator is a power of ten. Printed doubles need far more than 64 bits of it.
  bool fits = auction.bids.size() + 2 <= most_terms;
  const auto units = [&](const CompactNumber& value, int last) -> Units {
    if (value.is_zero()) {
      return 0;
    }
    const int shift = std::min(value.exponent() - last, most_places);
    const Units size = times_ten_to[shift](std::abs(value.digits()));
    fits = fits && size < units_limit;
    return value.digits() < 0 ? -size : size;
  };
  demand_ = units(terms[0], place_);
  rounding_ = units(terms[1], place_);
  // Whole numbers are within the noise exactly if they are within its whole part.
  noise_ = share_tolerance_ && rounding_ == 0 ? 0 : demand_ / ten_to(noise_places);
  offers_.resize(auction.bids.size());
  for (std::size_t bid = 0; bid < offers_.size(); ++bid) {
    offers_[bid] = {units(auction.bids[bid], *price), units(auction.capacities[bid], place_),
                    units(job_->allocation[bid], place_)};
  }
  if (const Units task = units(terms[2], place_); task > 0) {
    const Units noise = demand_ / ten_to(noise_places);
    for (Offer& offer : offers_) {
      offer.capacity = (offer.capacity + noise) / task * task;
    }
  }
  return fits;
}

void QuickConformity::bound_shares() {
  // Bids often stand from job to job, and the last job's order then serves.
  if (order_.size() != offers_.size()) {
    order_.resize(offers_.size());
    std::iota(order_.begin(), order_.end(), std::size_t{0});
  }
  const auto price = [&](std::size_t bid) { return offers_[bid].price; };
  if (!std::ranges::is_sorted(order_, {}, price)) {
    std::ranges::sort(order_, {}, price);
  }
  marginal_.reset();
  Units supplied = 0;
  std::size_t end = 0;
  for (std::size_t first = 0; first < order_.size() && supplied < demand_; first = end) {
    const Units wanted = demand_ - supplied;
    Units tied = 0;
    for (; end < order_.size() && price(order_[end]) == price(order_[first]); ++end) {
      tied += offers_[order_[end]].capacity;
    }
    for (std::size_t rank = first; rank < end; ++rank) {
      Offer& offer = offers_[order_[rank]];
      offer.least = std::clamp(wanted - (tied - offer.capacity), Units{0}, offer.capacity);
      offer.most = std::min(wanted, offer.capacity);
    }
    supplied += tied;
    marginal_ = tied > 0 ? std::optional(order_[first]) : marginal_;
  }
  falls_short_ = supplied < demand_;
  covered_ = std::min(supplied, demand_);
  spare_ = supplied - covered_;
  build_steps(end);
}

bool QuickConformity::shares_fit() const {
  Units low = 0;
  Units high = 0;
  for (const Offer& offer : offers_) {
    const Units gap = offer.recorded - offer.allowed_near(offer.recorded);
    if (std::max(gap, -gap) > rounding_ + noise_) {
      return false;
    }
    low += offer.allowed_near(offer.recorded - rounding_);
    high += offer.allowed_near(offer.recorded + rounding_);
  }
  return low - noise_ <= covered_ && covered_ <= high + noise_;
}

void QuickConformity::build_steps(std::size_t first_rank) {
  Units reach = 0;
  for (std::size_t rank = 0; rank < first_rank; ++rank) {
    reach = std::max(reach, offers_[order_[rank]].most);
  }
  steps_.clear();
  Units from = 0;
  fast::DoubleDouble cost;
  for (std::size_t rank = first_rank; rank < order_.size() && from <= reach; ++rank) {
    if (const Units capacity = offers_[order_[rank]].capacity; capacity > 0) {
      steps_.push_back({from, cost.high, job_->auction.bids[order_[rank]].roughly()});
      from += capacity;
      cost = cost + quantity(capacity) * steps_.back().price;
    }
  }
  steps_.push_back({from, cost.high, job_->auction.ceiling.roughly()});
}

bool QuickConformity::has_right_shares(const detail::CompactJob& job) {
  job_ = &job;
  if (!count_in_units()) {
    return false;
  }
  bound_shares();
  return shares_fit();
}

double QuickConformity::quantity(Units units) const {
  // The processor converts 64 bits itself.
  const auto small = static_cast<std::int64_t>(units);
  return (small == units ? static_cast<double>(small) : static_cast<double>(units)) *
         CompactNumber::power_of_ten(place_);
}

double QuickConformity::drift(const Offer& offer) const {
  const Units share = offer.allowed_near(offer.recorded);
  const Units low = std::min(offer.recorded, offer.allowed_near(offer.recorded - rounding_));
  const Units high = std::max(offer.recorded, offer.allowed_near(offer.recorded + rounding_));
  return quantity(std::max(share - low, high - share));
}

QuickConformity::Due QuickConformity::cost_of(Units near, Units far) const {
  const double marginal_price = job_->auction.bids[*marginal_].roughly();
  if (far == 0) {
    return {marginal_price * quantity(near), marginal_price};
  }
  const Step& step = *std::prev(std::ranges::lower_bound(steps_, far, {}, &Step::from));
  return {marginal_price * quantity(near) + step.cost + step.price * quantity(far - step.from),
          step.price};
}

QuickConformity::Due QuickConformity::due(Rule rule, std::size_t bid) const {
  const detail::CompactAuction& auction = job_->auction;
  const Offer& offer = offers_[bid];
  if (rule == Rule::td_ucb_separated) {
    return {auction.ceiling.roughly() * quantity(offer.recorded), auction.ceiling.roughly()};
  }
  const Units share = offer.allowed_near(offer.recorded);
  if (share == 0 || rule == Rule::sw_greedy) {
    return {auction.bids[bid].roughly() * quantity(share), auction.bids[bid].roughly()};
  }
  if (rule == Rule::uniform_price) {
    return cost_of(share, 0);
  }
  // A worker at the marginal price cannot stand in for itself. Its rivals at that price can take
  // all but the least share that it could have been given.
  const bool is_marginal = rule == Rule::td_ucb && offer.price == offers_[*marginal_].price;
  const Units far = is_marginal ? offer.least : std::max(share - spare_, Units{0});
  return cost_of(share - far, far);
}

bool QuickConformity::surely_pays(Rule rule, std::span<detail::Residual> residuals) const {
  const detail::CompactAuction& auction = job_->auction;
  if (rule == Rule::uniform_price && marginal_) {
    // The dearest recorded winner sets the price, so it must be at the margin.
    Units dearest = -1;
    for (const Offer& offer : offers_) {
      dearest = offer.recorded > 0 ? std::max(dearest, offer.price) : dearest;
    }
    if (dearest != offers_[*marginal_].price) {
      return false;
    }
  }
  const double noise = CompactNumber::power_of_ten(-noise_places) * auction.ceiling.roughly() *
                       auction.demand.roughly();
  // Payments and dues are multiples of one step, so two that are within half of it are equal.
  const double half_step = money_place_ < -CompactNumber::max_exponent
                               ? 0
                               : CompactNumber::power_of_ten(money_place_) / 2;
  const double slack = payment_tolerance_ == 0 ? half_step : payment_tolerance_.value_or(0) + noise;
  for (std::size_t bid = 0; bid < offers_.size(); ++bid) {
    const auto [amount, price] = due(rule, bid);
    const double paid = job_->payments[bid].roughly();
    if (std::abs(paid - amount) + money_error * (std::abs(paid) + std::abs(amount)) >
        slack * (1 - money_error)) {
      return false;
    }
    if (!residuals.empty()) {
      residuals[bid] = {paid - amount, price, rounding_ == 0 ? 0 : price * drift(offers_[bid])};
    }
  }
  return true;
}

void QuickConformity::largest_shares(detail::CompactNumbers& shares) const {
  shares.resize(offers_.size());
  for (std::size_t bid = 0; bid < offers_.size(); ++bid) {
    const Offer& offer = offers_[bid];
    const Units share = offer.allowed_near(offer.recorded + rounding_);
    if (share == offer.recorded) {
      shares[bid] = job_->allocation[bid];
    } else if (share == offer.capacity && !tasks_) {
      shares[bid] = job_->auction.capacities[bid];
    } else {
      constexpr int half = CompactNumber::max_digits;
      const auto part = [&](Units digits, int shift) {
        return CompactNumber(static_cast<std::int64_t>(digits), place_ + shift).exact();
      };
      shares[bid] = CompactNumber(part(share / ten_to(half), half) + part(share % ten_to(half), 0));
    }
  }
}

}  // namespace tducb::properties::audit
