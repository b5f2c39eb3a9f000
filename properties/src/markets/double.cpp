// Buyers and sellers both bid, and trade with each other.
#include <algorithm>

#include "basics/numbers.hpp"
#include "markets/curves.hpp"
#include "markets/generators.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

/// The trades that gain most.
struct Crossing {
  Rational welfare;
  Rational traded;
};

Crossing crossing_of(const Question& question) {
  const std::vector<std::size_t> buyers = best_first(question, Side::buy, Side::buy);
  const std::vector<std::size_t> sellers = best_first(question, Side::sell, Side::sell);
  std::vector<Rational> left = question.capacities;
  Crossing crossing;
  auto buyer = buyers.begin();
  auto seller = sellers.begin();
  while (buyer != buyers.end() && seller != sellers.end() &&
         question.bids[*buyer] >= question.bids[*seller]) {
    const Rational amount = std::min(left[*buyer], left[*seller]);
    crossing.welfare += amount * (question.bids[*buyer] - question.bids[*seller]);
    crossing.traded += amount;
    left[*buyer] -= amount;
    left[*seller] -= amount;
    ++(left[*buyer].is_zero() ? buyer : seller);
  }
  return crossing;
}

/// Gives the lowest prices to one side, and the highest to the other.
void part_sides(Question& question, Side low) {
  std::vector<Rational> prices = question.bids;
  std::ranges::sort(prices);
  auto cheap = prices.begin();
  auto dear = prices.rbegin();
  for (std::size_t offer = 0; offer < prices.size(); ++offer) {
    question.bids[offer] = question.sides[offer] == low ? *cheap++ : *dear++;
  }
}

class DoubleMarket final : public Market {
 public:
  DoubleMarket()
      : Market(
            {.name = "double",
             .summary = "Buyers and sellers trade with each other",
             .fields = {{.name = "sides",
                         .member = SideList{&Request::sides, &DoubleRequest::sides},
                         .column = "side"}},
             .capacities = Capacities::chosen,
             .several_offers = true,
             .negative_prices = true,
             .bounds_payments = true,
             .uncontested = {"no auction had both a buyer and a seller", "allow more --bidders"}}) {
  }

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override {
    return rc::gen::exec([this, &plan, shape] {
      // It takes two on each side for most rules to trade at all, so tiny auctions are rarer here.
      Shape larger = shape;
      larger.bidders.least =
          *gen::percent(60) ? std::clamp<std::size_t>(4, shape.bidders.least, shape.bidders.most)
                            : shape.bidders.least;
      Question question = *gen::offers_of_quantities(*this, plan, larger);
      const int buyers =
          shape.plain
              ? 50
              : *rc::gen::weightedElement<int>({{1, 0}, {1, 100}, {2, 25}, {2, 75}, {18, 50}});
      for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
        const bool buys =
            buyers == 50 && bidder == 1 ? question.sides[0] == Side::sell : *gen::percent(buyers);
        question.sides.insert(question.sides.end(), offers_of(question, bidder).count,
                              buys ? Side::buy : Side::sell);
      }
      if (const int roll = *gen::between(1, 100); roll <= 20) {
        part_sides(question, roll <= 6 && !shape.plain ? Side::buy : Side::sell);
      }
      if (plan.quantities == Quantities::any && !plan.capacities && *gen::percent(8)) {
        const Rational factor = power(10, -decade(quantity_scale(question)) - 3);
        std::ranges::for_each(question.capacities, [&](Rational& capacity) { capacity *= factor; });
      }
      gen::order_prices(question, Side::sell);
      return question;
    });
  }

  [[nodiscard]] std::string fault(const Question& question) const override {
    return question.sides.empty() ? "the sides are missing" : "";
  }

  [[nodiscard]] std::vector<Kind> kinds(const Question& question) const override {
    const Rational traded = crossing_of(question).traded;
    return usual_kinds(question,
                       {{"an empty side", !is_contested(question)},
                        {"curves that do not cross", is_contested(question) && traded.is_zero()},
                        {"everyone trades", traded > 0 && 2 * traded == sum(question.capacities)}});
  }

  [[nodiscard]] bool is_contested(const Question& question) const override {
    return std::ranges::adjacent_find(question.sides, std::not_equal_to<>()) !=
           question.sides.end();
  }

  [[nodiscard]] bool has_rivals(const Question& question) const override {
    return is_contested(question);
  }

  [[nodiscard]] Measure beyond_limit(const Question& question, const Answer& answer,
                                     const Allowance& allowance) const override {
    Rational bought;
    Rational sold;
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      (question.sides[offer] == Side::buy ? bought : sold) += answer.allocation[offer];
    }
    return {abs(bought - sold), allowance.share, allowance.quantity, {}, [=] {
              const auto [in, out] = apart(bought, sold);
              return "the buyers get " + in + ", but the sellers give " + out;
            }};
  }

  [[nodiscard]] Measure waste(const Question& question, const Answer& answer,
                              const Allowance& allowance) const override {
    return welfare_lost(*this, question, answer, crossing_of(question).welfare, allowance);
  }

  [[nodiscard]] Picture picture(const Question& question) const override {
    const Rational all = sum(question.capacities);
    return {"Supply and demand at the true prices",
            "quantity",
            "price per unit",
            {curve_of(question, Side::buy, Side::buy, all, "demand"),
             curve_of(question, Side::sell, Side::sell, all, "supply")}};
  }
};

}  // namespace

const Market& double_market() {
  static const DoubleMarket market;
  return market;
}

}  // namespace tducb::checker
