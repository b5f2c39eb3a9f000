// Quantities. Each auction has one style of capacities, and one way of being covered.
#include <algorithm>

#include "basics/numbers.hpp"
#include "markets/curves.hpp"
#include "markets/generators.hpp"

namespace tducb::checker::gen {
namespace {

using reference::fraction;

enum CapacityStyle { ones, few_units, many_units, tenths, thousandths, thirds, inexact, paper };

rc::Gen<Rational> capacity(int style, std::size_t offers) {
  const auto over = [](int least, int most, int unit) {
    return rc::gen::map(between(least, most), [unit](int top) { return fraction(top, unit); });
  };
  switch (style) {
    case ones:
      return over(1, 1, 1);
    case few_units:
      return over(1, 10, 1);
    case many_units:
      return rc::gen::apply([](int digit, int zeros) { return digit * power(10, zeros); },
                            between(1, 9), between(0, 9));
    case tenths:
      return over(1, 9, 10);
    case thousandths:
      return over(100, 9999, 1000);
    case thirds:
      return over(3, 21, 21);
    case inexact:
      return rc::gen::map(over(125'000, 1'125'000, 999'983),
                          [](const Rational& value) { return fitted(value, Numbers::doubles); });
    default:
      return rc::gen::map(over(5, 40, 10), [offers](const Rational& all) {
        return rounded(all / Rational(offers), 2);
      });
  }
}

struct Target {
  Rational value;
  bool leaves_sliver = false;
};

rc::Gen<Target> target(const Question& question, Side side, bool plain) {
  return rc::gen::exec([&question, side, plain] {
    const std::vector<std::size_t> order = best_first(question, side, side);
    const Rational all = sum(question.capacities);
    const int roll = plain ? 1 : *between(1, 100);
    if (roll <= 56) {
      return Target{rounded(all * fraction(*between(10, 95), 100), 2)};
    }
    if (roll <= 66) {
      return Target{rounded(all * fraction(*between(101, 200), 100), 2, reference::Rounding::up)};
    }
    Rational cover;
    for (const std::size_t offer :
         std::span(order).first(roll <= 72 ? order.size() : 1 + *below(order.size()))) {
      cover += question.capacities[offer];
    }
    return roll <= 90 ? Target{cover}
                      : Target{roll <= 97 ? (*percent(50) ? double_above : double_below)(cover)
                                          : cover + cover * power(10, -6),
                               true};
  });
}

void scale(std::vector<Rational>& values, const Rational& factor) {
  for (Rational& value : values) {
    value *= factor;
  }
}

/// The capacities follow, unless the plan fixes them.
void set_target(const Plan& plan, Question& question, const Rational& value) {
  Rational& target = *target_of(question);
  if (plan.quantities != Quantities::unit && !plan.capacities) {
    scale(question.capacities, value / target);
  }
  if (plan.quantities == Quantities::whole) {
    for (Rational& capacity : question.capacities) {
      capacity = reference::round_to_multiple(capacity, 1, reference::Rounding::up);
    }
  }
  target = value;
}

/// Puts the demand or supply one whole unit from what all offer, or from what the best few do. A
/// loop that counts units goes wrong just there. If the plan fixes it, a capacity moves instead.
void miss_by_one_unit(const Plan& plan, Question& question, Side side) {
  std::vector<std::size_t> order = best_first(question, side, side);
  order.resize(*percent(65) ? order.size() : 1 + *below(order.size()));
  Rational cover = *percent(50) ? 1 : -1;
  for (const std::size_t offer : order) {
    cover += question.capacities[offer];
  }
  Rational& target = *target_of(question);
  if (const std::optional<Range<Rational>>& range = side == Side::sell ? plan.demand : plan.supply;
      cover > 0 && (!range || range->holds(cover))) {
    target = cover;
  } else if (plan.quantities != Quantities::unit) {
    Rational& largest = question.capacities[std::ranges::max(
        order, {}, [&](std::size_t offer) { return question.capacities[offer]; })];
    const Rational moved = largest + target - cover;
    largest = moved >= 0 && (!plan.capacities || plan.capacities->holds(moved)) ? moved : largest;
  }
}

}  // namespace

rc::Gen<Question> offers_of_quantities(const Market& market, const Plan& plan, const Shape& shape) {
  return rc::gen::exec([&market, &plan, shape] {
    Question question = *offers(market, plan, shape);
    const std::size_t total = question.bids.size();
    if (plan.quantities == Quantities::unit) {
      return question;
    }
    if (plan.capacities) {
      question.capacities = *rc::gen::container<std::vector<Rational>>(
          total, within(*plan.capacities, plan.quantities == Quantities::whole));
      return question;
    }
    const std::size_t any = plan.quantities == Quantities::any ? 1 : 0;
    const int style = *rc::gen::weightedElement<int>({{1, ones},
                                                      {3 - any, few_units},
                                                      {1, many_units},
                                                      {3 * any, tenths},
                                                      {any, thousandths},
                                                      {any, thirds},
                                                      {any, inexact},
                                                      {2 * any, paper}});
    const std::size_t zeros = !shape.plain && *percent(18) ? 30 : 0;
    question.capacities = *rc::gen::container<std::vector<Rational>>(
        total, zeros == 0
                   ? capacity(style, total)
                   : rc::gen::weightedOneOf<Rational>({{zeros, rc::gen::just(Rational(0))},
                                                       {100 - zeros, capacity(style, total)}}));
    return question;
  });
}

rc::Gen<Question> one_sided(const Market& market, const Plan& plan, const Shape& shape, Side side) {
  return rc::gen::exec([&market, &plan, shape, side] {
    Question question = *offers_of_quantities(market, plan, shape);
    order_prices(question, side);
    const std::size_t total = question.bids.size();
    const bool chooses = plan.quantities != Quantities::unit && !plan.capacities;
    const bool is_free = chooses && plan.quantities == Quantities::any;
    Target drawn = *target(question, side, shape.plain);
    drawn.value = plan.quantities == Quantities::any ? drawn.value : whole_part(drawn.value);
    if (is_free && !shape.plain && total >= 2 && *percent(8)) {
      // k capacities of the double nearest 1/k cover a job of 1, or just fail to.
      question.capacities.assign(total,
                                 fitted(1 / Rational(2 + *below(total - 1)), Numbers::doubles));
      drawn = {1};
    }
    const Rational value = drawn.value > 0 ? drawn.value : 1;
    (side == Side::sell ? question.demand : question.supply) = value;
    if (chooses && !shape.plain && *percent(12)) {
      const Rational huge = rounded(value, 1) * power(10, *between(3, 15));
      question.capacities[*below(total)] = huge;
    }
    if (const std::optional<Range<Rational>>& range =
            side == Side::sell ? plan.demand : plan.supply) {
      set_target(plan, question,
                 range->holds(value) ? value : *within(*range, plan.quantities != Quantities::any));
    } else if (is_free && !drawn.leaves_sliver && *percent(10)) {
      set_target(plan, question, value * power(10, -decade(value) - *rc::gen::element(2, 3, 3, 4)));
    } else if (is_free && shape.any_scale && *percent(3)) {
      set_target(plan, question, value * power(2, *between(-100, 100)));
    }
    if (!shape.plain && std::ranges::all_of(question.capacities, is_whole) && *percent(20)) {
      miss_by_one_unit(plan, question, side);
    }
    if (shape.any_scale && plan.prices == Prices::any && !plan.floor && !plan.ceiling &&
        *percent(3)) {
      const Rational factor = power(2, *between(-100, 100));
      scale(question.bids, factor);
      question.floor *= factor;
      question.ceiling *= factor;
    }
    return question;
  });
}

}  // namespace tducb::checker::gen
