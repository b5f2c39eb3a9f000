// One buyer has a budget, and each seller offers one thing, of a known worth to the buyer.
#include <algorithm>

#include "basics/numbers.hpp"
#include "markets/curves.hpp"
#include "markets/generators.hpp"

namespace tducb::checker {
namespace {

/// Least cost for its worth first.
std::vector<std::size_t> by_thrift(const Question& question) {
  std::vector<std::size_t> order = Offers{0, question.bids.size()}.places();
  std::erase_if(order, [&](std::size_t offer) { return question.weights[offer].is_zero(); });
  std::ranges::stable_sort(
      order, {}, [&](std::size_t offer) { return question.bids[offer] / question.weights[offer]; });
  return order;
}

/// The budgets that some of the thriftiest use up exactly: at their bids, or all at the rate of the
/// last of them.
std::vector<Rational> binding_budgets(const Question& question) {
  std::vector<Rational> budgets;
  Rational cost;
  Rational worth;
  for (const std::size_t offer : by_thrift(question)) {
    cost += question.bids[offer];
    worth += question.weights[offer];
    budgets.insert(budgets.end(), {cost, worth * question.bids[offer] / question.weights[offer]});
  }
  return budgets;
}

rc::Gen<Rational> some_budget(const Question& question, bool plain) {
  return rc::gen::exec([&question, plain] {
    const int roll = plain ? 1 : *gen::between(1, 100);
    if (roll <= 60) {
      return rounded(sum(question.bids) * reference::fraction(*gen::between(20, 200), 100), 2);
    }
    if (roll <= 85) {
      return *rc::gen::elementOf(binding_budgets(question));
    }
    return roll <= 93 ? question.ceiling * question.bids.size() * 2
                      : rounded(std::ranges::min(question.bids) / 2, 2);
  });
}

class Budget final : public Market {
 public:
  Budget()
      : Market({.name = "budget",
                .summary = "A buyer with a budget hires sellers of known worth",
                .fields = {{.name = "budget",
                            .member = OneNumber{&Request::budget, &DoubleRequest::budget},
                            .unit = Unit::money,
                            .range = &Plan::budget,
                            .help = "budget: the most to pay in all"},
                           weights_field()},
                .bounds_payments = true,
                .laws = {"dsic", "ir", "limits", "budget"},
                .bidders = {1, 40},
                .ladders = {{.size = &Plan::bidders,
                             .steps = {41, 50, 51, 64, 65, 100, 101},
                             .is_dear = true}},
                .priced = "a whole offer"}) {}

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override {
    return rc::gen::exec([this, &plan, shape] {
      const bool whole = plan.prices == Prices::whole;
      Plan priced = plan;
      const std::optional<Rational> given =
          plan.budget ? std::optional(*gen::within(*plan.budget, whole)) : std::nullopt;
      if (given && !plan.ceiling) {  // Prices far from the budget would make every auction trivial.
        const Rational width = rounded(*given * *rc::gen::element(10, 25, 50, 100, 200) / 100, 2);
        priced.ceiling = plan.floor.value_or(0) + (whole ? whole_part(width) + 1 : width);
      }
      Question question = *gen::offers(*this, priced, shape);
      question.weights = *gen::weights(question.bids.size(), plan.quantities);
      const Rational drawn = given ? *given : *some_budget(question, shape.plain);
      // So small a budget would be lost in the tolerance, which goes by the ceiling.
      const bool is_usable = given || ((!whole || drawn >= 1) && drawn * 1000 >= question.ceiling);
      question.budget = !is_usable ? question.ceiling : whole ? whole_part(drawn) : drawn;
      return question;
    });
  }

  [[nodiscard]] std::string fault(const Question& question) const override {
    return std::max({fault_in_term(question.budget, "budget"),
                     fault_in_weights(question, Zero::allowed), fault_unless_units(question)});
  }

  [[nodiscard]] std::vector<Kind> kinds(const Question& question) const override {
    return usual_kinds(
        question,
        {{"a budget that binds exactly",
          std::ranges::count(binding_budgets(question), *question.budget) > 0},
         {"enough for everyone", *question.budget >= question.ceiling * question.bids.size()},
         {"too little for anyone", *question.budget < std::ranges::min(question.bids)}});
  }

  [[nodiscard]] bool keeps_to(Quantities /*kind*/, const Question& question) const override {
    return std::ranges::all_of(question.weights, is_whole);
  }

  [[nodiscard]] Measure waste(const Question& question, const Answer& answer,
                              const Allowance& allowance) const override {
    Rational best;
    for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
      best += std::max(question.weights[offer] - question.bids[offer], Rational(0));
    }
    return welfare_lost(*this, question, answer, best, allowance);
  }

  [[nodiscard]] Picture picture(const Question& question) const override {
    Picture::Curve cost{"", {{0, 0}}, Picture::Stroke::dots};
    for (const std::size_t offer : by_thrift(question)) {
      const UtilityPoint last = cost.points.back();
      cost.points.push_back({last.x + reference::to_double(question.weights[offer]),
                             last.y + reference::to_double(question.bids[offer])});
    }
    return {"What the budget can buy at the true costs",
            "total worth, least cost for its worth first",
            "total cost",
            {cost},
            {{reference::to_double(*question.budget), "budget"}}};
  }
};

}  // namespace

const Market& budget_market() {
  static const Budget market;
  return market;
}

}  // namespace tducb::checker
