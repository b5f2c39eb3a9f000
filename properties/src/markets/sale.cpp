// One seller has a supply, and buyers bid for it.
#include <algorithm>

#include "basics/numbers.hpp"
#include "markets/curves.hpp"
#include "markets/generators.hpp"

namespace tducb::checker {
namespace {

class Sale final : public Market {
 public:
  Sale()
      : Market(
            {.name = "sale",
             .summary = "Buyers bid for a supply",
             .side = Side::buy,
             .fields = {{.name = "supply",
                         .member = OneNumber{&Request::supply, &DoubleRequest::supply},
                         .unit = Unit::quantity,
                         .usual = 1,
                         .range = &Plan::supply,
                         .help = "sale: the units to sell"}},
             .capacities = Capacities::chosen,
             .several_offers = true,
             .negative_prices = true,
             .uncontested = {"there was always more than enough for everyone, so nobody competed",
                             "lower --supply, or allow more --bidders"}}) {}

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override {
    return gen::one_sided(*this, plan, shape, Side::buy);
  }

  [[nodiscard]] std::string fault(const Question& question) const override {
    return fault_in_term(question.supply, "supply");
  }

  [[nodiscard]] std::vector<Kind> kinds(const Question& question) const override {
    const Rational wanted = sum(question.capacities);
    Rational taken;
    bool exact = false;
    for (const std::size_t offer : best_first(question, Side::buy, Side::buy)) {
      taken += question.capacities[offer];
      exact = exact || (taken == *question.supply && taken < wanted);
    }
    return usual_kinds(question,
                       {{"everyone wins", wanted <= *question.supply},
                        {"exact cover", exact},
                        {"zero capacity", std::ranges::count(question.capacities, 0) > 0}});
  }

  [[nodiscard]] bool is_contested(const Question& question) const override {
    return sum(question.capacities) >= *question.supply;
  }

  [[nodiscard]] bool has_rivals(const Question& question) const override {
    return bidder_count(question) > 1 && sum(question.capacities) > *question.supply;
  }

  [[nodiscard]] Measure beyond_limit(const Question& question, const Answer& answer,
                                     const Allowance& allowance) const override {
    return beyond_target(sum(answer.allocation), question, allowance);
  }

  [[nodiscard]] Measure waste(const Question& question, const Answer& answer,
                              const Allowance& allowance) const override {
    return welfare_lost(*this, question, answer, best_total(question, Side::buy, *question.supply),
                        allowance);
  }

  [[nodiscard]] Picture picture(const Question& question) const override {
    return {"Demand at the true values",
            "quantity, highest value first",
            "value per unit",
            {curve_of(question, Side::buy, Side::buy, 3 * *question.supply)},
            {},
            {{reference::to_double(*question.supply), "supply"}}};
  }
};

}  // namespace

const Market& sale_market() {
  static const Sale market;
  return market;
}

}  // namespace tducb::checker
