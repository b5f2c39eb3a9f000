// Each auction has one style of bids, one of capacities and one way of being covered, and then some
// of its numbers are replaced by awkward ones.
#include "markets/random_auction.hpp"

#include <algorithm>
#include <numeric>

#include "search/numbers.hpp"
#include "tducb/reference/clearing.hpp"

namespace tducb::properties {
namespace {

using checker::Draw;
using checker::fitted;
using checker::next_double;
using checker::power;
using checker::rounded;
using checker::whole_part;
using reference::fraction;

std::size_t worker_count(Draw& draw, const Domain& domain) {
  const int roll = draw.between(1, 1000);
  const auto [low, high] = roll <= 450   ? std::pair<std::size_t, std::size_t>{1, 4}
                           : roll <= 800 ? std::pair<std::size_t, std::size_t>{3, 8}
                           : roll <= 950 ? std::pair<std::size_t, std::size_t>{9, 24}
                           : roll <= 988 ? std::pair<std::size_t, std::size_t>{25, 99}
                                         : std::pair<std::size_t, std::size_t>{100, SIZE_MAX};
  std::size_t first = std::max(low, domain.min_workers);
  std::size_t last = std::min(high, domain.max_workers);
  if (first > last) {
    first = domain.min_workers;
    last = domain.max_workers;
  }
  return first + draw.below(last - first + 1);
}

void draw_price_range(Draw& draw, const Domain& domain, Auction& auction) {
  Rational width = 100;
  const int roll = draw.between(1, 100);
  if (roll <= 8) {
    auction.floor = 10;
    width = 90;
  } else if (roll <= 18) {
    width = draw.one_of({1, 10, 1000});
  } else if (roll <= 26) {
    auction.floor = 100 * draw.part(10000);
    width = 1 + 1000 * draw.part(100000);
  } else if (roll <= 36) {
    width = power(10, draw.between(4, 12));
  } else if (roll == 37) {
    auction.floor = 50;
    width = 0;
  }
  if (domain.prices == Prices::whole) {
    auction.floor = whole_part(auction.floor);
    width = whole_part(width);
  }
  if (domain.floor || domain.ceiling) {
    auction.floor = domain.floor.value_or(0);
    width = std::max(width, Rational(1));
  }
  auction.ceiling = domain.ceiling.value_or(auction.floor + width);
}

enum class BidStyle { tens, wholes, cents, few_levels, doubles, neighbours, fractions, decades };

/// How far up the range a bid is.
Rational bid_position(Draw& draw, BidStyle style) {
  switch (style) {
    case BidStyle::tens:
      return draw.part(10);
    case BidStyle::wholes:
      return draw.part(100);
    case BidStyle::cents:
      return draw.part(10000);
    case BidStyle::few_levels:
      return fraction(draw.between(1, 3), 4);
    case BidStyle::fractions:
      return draw.part(21);
    case BidStyle::decades: {
      const Rational digits = fraction(draw.between(10, 99), 100);
      return digits * power(10, -draw.one_of({0, 0, 0, 1, 2, 3, 5, 7, 9, 12}));
    }
    default:
      return draw.fine_part();
  }
}

void draw_bids(Draw& draw, const Domain& domain, std::size_t workers, Auction& auction) {
  using enum BidStyle;
  const BidStyle style = draw.one_of({tens, wholes, wholes, wholes, cents, cents, cents, few_levels,
                                      doubles, neighbours, fractions, decades, decades});
  const int awkward = draw.percent(30) ? 35 : 0;
  for (std::size_t worker = 0; worker < workers; ++worker) {
    Rational bid = auction.floor + (auction.ceiling - auction.floor) * bid_position(draw, style);
    if (style == doubles || style == neighbours) {
      bid = fitted(bid, Numbers::doubles);
    }
    const Rational other = worker == 0 ? bid : auction.bids[draw.below(worker)];
    if (style == neighbours) {
      bid = next_double(other, draw.percent(50));
    } else if (draw.percent(awkward)) {
      bid = draw.one_of<Rational>(
          {auction.floor, auction.ceiling, other, other, next_double(other, true)});
    }
    bid = domain.prices == Prices::whole ? whole_part(bid) : bid;
    auction.bids.push_back(std::clamp(bid, auction.floor, auction.ceiling));
  }
}

enum class CapacityStyle { units, wholes, decades, tenths, thousandths, fractions, doubles, paper };

Rational draw_capacity(Draw& draw, CapacityStyle style, std::size_t workers) {
  switch (style) {
    case CapacityStyle::units:
      return 1;
    case CapacityStyle::wholes:
      return draw.between(1, 10);
    case CapacityStyle::decades: {
      const int digit = draw.between(1, 9);
      return digit * power(10, draw.between(0, 9));
    }
    case CapacityStyle::tenths:
      return fraction(draw.between(1, 9), 10);
    case CapacityStyle::thousandths:
      return fraction(draw.between(100, 9999), 1000);
    case CapacityStyle::fractions:
      return fraction(draw.between(3, 21), 21);
    case CapacityStyle::doubles:
      return fitted(fraction(1, 8) + draw.fine_part(), Numbers::doubles);
    default:
      return rounded(fraction(draw.between(5, 40), 10) / Rational(workers), 2);
  }
}

Rational draw_demand(Draw& draw, const Auction& auction) {
  const std::vector<std::size_t> order = reference::merit_order(auction.bids);
  const auto supply_of_first = [&](std::size_t count) {
    Rational sum;
    for (std::size_t place = 0; place < count; ++place) {
      sum += auction.capacities[order[place]];
    }
    return sum;
  };
  const Rational supply = supply_of_first(order.size());
  const int roll = draw.between(1, 100);
  if (roll <= 56) {
    return rounded(supply * fraction(draw.between(10, 95), 100), 2);
  }
  if (roll <= 66) {
    return rounded(supply * fraction(draw.between(101, 200), 100), 2, reference::Rounding::up);
  }
  Rational cover = roll <= 72 ? supply : supply_of_first(1 + draw.below(order.size()));
  if (roll <= 90) {
    return cover;
  }
  return roll <= 97 ? next_double(cover, draw.percent(50)) : cover + cover * power(10, -6);
}

void draw_quantities(Draw& draw, const Domain& domain, Auction& auction) {
  using enum CapacityStyle;
  const std::size_t workers = auction.bids.size();
  if (domain.quantities == Quantities::any && workers >= 2 && draw.percent(6)) {
    // k capacities of the double nearest 1/k cover a job of 1, or just fail to.
    const Rational parts = 2 + draw.below(workers - 1);
    auction.capacities.assign(workers, fitted(1 / parts, Numbers::doubles));
    return;
  }
  CapacityStyle style = units;
  if (domain.quantities == Quantities::whole) {
    style = draw.one_of({units, wholes, wholes, wholes, decades});
  } else if (domain.quantities == Quantities::any) {
    style = draw.one_of({units, wholes, wholes, decades, tenths, tenths, tenths, thousandths,
                         fractions, doubles, paper, paper});
  }
  const bool varied = domain.quantities != Quantities::unit;
  const int zeros = varied && draw.percent(18) ? 30 : 0;
  for (std::size_t worker = 0; worker < workers; ++worker) {
    auction.capacities.push_back(draw.percent(zeros) ? 0 : draw_capacity(draw, style, workers));
  }
  if (style != paper) {
    const Rational demand = draw_demand(draw, auction);
    auction.demand = domain.quantities == Quantities::any ? demand : whole_part(demand);
    auction.demand = auction.demand > 0 ? auction.demand : 1;
  }
  if (varied && draw.percent(10)) {
    const Rational huge = rounded(auction.demand, 1) * power(10, draw.between(3, 15));
    auction.capacities[draw.below(workers)] = huge;
  }
}

void scale(std::vector<Rational>& values, const Rational& factor) {
  for (Rational& value : values) {
    value *= factor;
  }
}

void set_demand(const Domain& domain, const Rational& demand, Auction& auction) {
  if (domain.quantities != Quantities::unit) {
    scale(auction.capacities, demand / auction.demand);
  }
  if (domain.quantities == Quantities::whole) {
    for (Rational& capacity : auction.capacities) {
      capacity = reference::round_to_multiple(capacity, 1, reference::Rounding::up);
    }
  }
  auction.demand = demand;
}

}  // namespace

Auction random_auction(Draw& draw, const Domain& domain, bool any_scale) {
  Auction auction;
  draw_price_range(draw, domain, auction);
  draw_bids(draw, domain, worker_count(draw, domain), auction);
  draw_quantities(draw, domain, auction);
  if (domain.demand) {
    set_demand(domain, *domain.demand, auction);
  } else if (any_scale && domain.quantities == Quantities::any && draw.percent(3)) {
    set_demand(domain, auction.demand * power(2, draw.between(-100, 100)), auction);
  }
  if (any_scale && domain.prices == Prices::any && !domain.floor && !domain.ceiling &&
      draw.percent(3)) {
    const Rational factor = power(2, draw.between(-100, 100));
    scale(auction.bids, factor);
    auction.floor *= factor;
    auction.ceiling *= factor;
  }
  return auction;
}

}  // namespace tducb::properties
