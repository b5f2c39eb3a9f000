// Numbers and prices. Each auction has one style of bids, and then some are replaced by awkward
// ones.
#include "markets/generators.hpp"

#include <algorithm>

#include "basics/numbers.hpp"

namespace tducb::checker::gen {
namespace {

using reference::fraction;

rc::Gen<std::size_t> up_to(std::size_t least, std::size_t most) {
  return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

rc::Gen<Range<Rational>> price_range(const Plan& plan, const Shape& shape) {
  return rc::gen::exec([&plan, shape] {
    enum Style { usual, raised, round, odd, large, small, single };
    const auto style =
        static_cast<Style>(*rc::gen::weightedElement<int>({{55, usual},
                                                           {8, raised},
                                                           {10, round},
                                                           {8, odd},
                                                           {10, large},
                                                           {8, small},
                                                           {shape.plain ? 0 : 1, single}}));
    Rational floor = style == raised ? 10 : style == single ? 50 : 0;
    Rational width = style == raised ? 90 : style == single ? 0 : 100;
    if (style == round) {
      width = *rc::gen::element(1, 10, 1000);
    } else if (style == odd) {
      floor = 100 * *part(10000);
      width = 1 + 1000 * *part(100000);
    } else if (style == large) {
      width = power(10, *between(4, 12));
    } else if (style == small && plan.prices == Prices::any) {
      width = fraction(*rc::gen::element(500, 100, 10, 1), 1000);
    }
    if (plan.prices == Prices::whole) {
      floor = whole_part(floor);
      width = whole_part(width);
    }
    if (plan.floor || plan.ceiling) {
      floor = plan.floor.value_or(0);
      // A negative floor is there to be crossed, and a large one must not swamp the range.
      width = floor < 0                      ? width - floor
              : floor.is_zero() && width > 0 ? width
                                             : std::max(width, Rational(1));
    }
    return Range<Rational>{floor, plan.ceiling.value_or(floor + width)};
  });
}

enum BidStyle { tens, wholes, cents, few_levels, doubles, neighbours, fractions, decades };

/// How far up the range a bid is.
rc::Gen<Rational> bid_position(int style) {
  switch (style) {
    case tens:
      return part(10);
    case wholes:
      return part(100);
    case cents:
      return part(10000);
    case few_levels:
      return rc::gen::map(between(1, 3), [](int level) { return fraction(level, 4); });
    case fractions:
      return part(21);
    case decades:
      return rc::gen::apply(
          [](int digits, int down) { return fraction(digits, 100) * power(10, -down); },
          between(10, 99), rc::gen::element(0, 0, 0, 1, 2, 3, 5, 7, 9, 12));
    default:
      return rc::gen::map(below(std::size_t{1} << 53U), [](std::size_t bits) {
        return reference::from_double(static_cast<double>(bits) * 0x1p-53);
      });
  }
}

}  // namespace

rc::Gen<int> between(int least, int most) {
  return rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

rc::Gen<std::size_t> below(std::size_t count) { return up_to(0, count - 1); }

rc::Gen<bool> percent(int chance) {
  return rc::gen::map(between(1, 100), [chance](int roll) { return roll <= chance; });
}

rc::Gen<Rational> part(int steps) {
  return rc::gen::map(between(0, steps), [steps](int step) { return fraction(step, steps); });
}

rc::Gen<std::size_t> count(Range<std::size_t> range) {
  const auto band = [range](std::size_t least, std::size_t most) {
    const Range<std::size_t> both{std::max(least, range.least), std::min(most, range.most)};
    if (both.least <= both.most) {
      return up_to(both.least, both.most);
    }
    return up_to(range.least,
                 most < range.least ? std::min(range.most, range.least + most) : range.most);
  };
  return rc::gen::weightedOneOf<std::size_t>({{450, band(1, 4)},
                                              {380, band(3, 8)},
                                              {138, band(9, 24)},
                                              {20, band(25, 99)},
                                              {12, band(100, range.most)}});
}

rc::Gen<Rational> within(const Range<Rational>& range, bool whole) {
  return rc::gen::exec([range, whole] {
    const Rational place = *rc::gen::weightedOneOf<Rational>({{1, part(1)}, {4, part(1000)}});
    const Rational near = range.least + (range.most - range.least) * place;
    return std::clamp(whole ? whole_part(near + fraction(1, 2)) : rounded(near, 3), range.least,
                      range.most);
  });
}

rc::Gen<std::vector<Rational>> bids(const Range<Rational>& range, std::size_t count,
                                    Prices prices) {
  return rc::gen::exec([=] {
    // At a small scale, bids that all but tie would fall within the 1e-9 that programs often allow.
    const std::size_t fine = range.most - range.least < 1 ? 0 : 1;
    const int style = *rc::gen::weightedElement<int>({{1, tens},
                                                      {3, wholes},
                                                      {3, cents},
                                                      {1, few_levels},
                                                      {1, doubles},
                                                      {fine, neighbours},
                                                      {1, fractions},
                                                      {2 * fine, decades}});
    const rc::Gen<Rational> position = bid_position(style);
    const rc::Gen<bool> is_awkward = percent(*percent(30) ? 35 : 0);
    const Rational width = range.most - range.least;
    std::vector<Rational> drawn;
    drawn.reserve(count);
    while (drawn.size() < count) {
      Rational bid = range.least + width * *position;
      bid = style == doubles || style == neighbours ? fitted(bid, Numbers::doubles) : bid;
      if (style == neighbours || *is_awkward) {
        const Rational other = drawn.empty() ? bid : drawn[*below(drawn.size())];
        bid = style == neighbours ? (*percent(50) ? double_above : double_below)(other)
                                  : *rc::gen::elementOf(std::vector{range.least, range.most, other,
                                                                    other, double_above(other)});
      }
      drawn.push_back(
          std::clamp(prices == Prices::whole ? whole_part(bid) : bid, range.least, range.most));
    }
    return drawn;
  });
}

rc::Gen<std::vector<Rational>> weights(std::size_t count, Quantities quantities) {
  return rc::gen::exec([=] {
    const int most = *rc::gen::element(1, 3, 10, 10);
    const int unit = quantities == Quantities::any && most == 10 && *percent(50) ? 10 : 1;
    return *rc::gen::container<std::vector<Rational>>(
        count,
        rc::gen::map(between(1, most), [unit](int weight) { return fraction(weight, unit); }));
  });
}

rc::Gen<Question> offers(const Market& market, const Plan& plan, const Shape& shape) {
  return rc::gen::exec([&market, &plan, shape] {
    Question question = market.question();
    const Range<Rational> range = *price_range(plan, shape);
    question.floor = range.least;
    question.ceiling = range.most;
    const Range<std::size_t> each = plan.offers.value_or(Range<std::size_t>{1, 1});
    std::size_t total = *count(shape.bidders);
    if (each.most > 1) {
      for (std::size_t bidder = 0; bidder < total; ++bidder) {
        question.owners.insert(question.owners.end(), *up_to(each.least, each.most), bidder);
      }
      total = question.owners.size();
    }
    question.bids = *bids(range, total, plan.prices);
    question.capacities.assign(total, 1);
    return question;
  });
}

rc::Gen<Question> repriced(const Market& market, const Question& own, Prices prices) {
  return rc::gen::exec([&market, own, prices] {
    Question question = own;
    const Range<Rational> range{own.floor, own.ceiling};
    const int spread = *rc::gen::element(0, 5, 20, 50);
    if (spread == 0) {
      question.bids = *bids(range, own.bids.size(), prices);
    }
    const rc::Gen<int> change = between(-spread, spread);
    const rc::Gen<bool> ties = percent(spread > 0 && *percent(30) ? 20 : 0);
    for (Rational& bid : question.bids) {
      const Rational near = *ties         ? own.bids[*below(own.bids.size())]
                            : spread == 0 ? bid
                                          : rounded(bid * (100 + *change) / 100, 5);
      bid = std::clamp(prices == Prices::whole ? whole_part(near) : near, own.floor, own.ceiling);
    }
    if (!market.about().is_additive) {
      order_prices(question, market.about().side);
    }
    return question;
  });
}

rc::Gen<Rational> misreport(const Range<Rational>& range, const std::vector<Rational>& bids,
                            Prices prices) {
  const rc::Gen<Rational> beside = rc::gen::apply(
      [](const Rational& rival, int way) {
        return way == 0 ? rival : (way > 0 ? double_above : double_below)(rival);
      },
      rc::gen::elementOf(bids), between(-1, 1));
  const auto at = [range](const Rational& place) {
    return range.least + (range.most - range.least) * place;
  };
  return rc::gen::map(
      rc::gen::weightedOneOf<Rational>(
          {{1, rc::gen::map(part(1), at)}, {2, beside}, {3, rc::gen::map(part(100), at)}}),
      [range, prices](const Rational& near) {
        return std::clamp(prices == Prices::whole ? whole_part(near) : near, range.least,
                          range.most);
      });
}

void order_prices(Question& question, Side usual) {
  for (std::size_t bidder = 0; bidder < bidder_count(question) && !question.owners.empty();
       ++bidder) {
    const Offers own = offers_of(question, bidder);
    const std::span<Rational> prices = std::span(question.bids).subspan(own.first, own.count);
    std::ranges::sort(prices);
    if ((question.sides.empty() ? usual : question.sides[own.first]) == Side::buy) {
      std::ranges::reverse(prices);
    }
  }
}

}  // namespace tducb::checker::gen
