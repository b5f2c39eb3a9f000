// Advertisers bid for clicks. An ad in a slot gets the slot's rate times its own weight.
#include <algorithm>
#include <set>

#include "basics/numbers.hpp"
#include "markets/curves.hpp"
#include "markets/generators.hpp"
#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

/// Each ad's bid times its weight, the highest first.
std::vector<Rational> scores_of(const Question& question) {
  std::vector<Rational> scores;
  scores.reserve(question.bids.size());
  for (std::size_t ad = 0; ad < question.bids.size(); ++ad) {
    scores.push_back(question.bids[ad] * question.weights[ad]);
  }
  std::ranges::sort(scores, std::greater<>());
  return scores;
}

Field slots_field() {
  return {.name = "slots",
          .member = NumberList{&Request::slots, &DoubleRequest::slots},
          .sizes = &Plan::slots,
          .help = "slots: how many (1..6)",
          .phrase = [](const Request& request) {
            return "Click rates " + listed(request.slots, ", ");
          }};
}

class Slots final : public Market {
 public:
  Slots()
      : Market({.name = "slots",
                .summary = "Advertisers bid for clicks in ranked slots",
                .side = Side::buy,
                .buyer = "advertiser",
                .fields = {slots_field(), weights_field()},
                .capacities = Capacities::derived,
                .bidders = {1, 40},
                .ladders = {{.size = &Plan::slots,
                             .steps = {7, 8, 9, 10, 11, 12, 13, 16, 17, 20, 21, 25, 30, 32, 33, 39},
                             .needs_bidders = true},
                            {&Plan::bidders, {41, 50, 51, 64, 65, 100, 101, 128, 129}}},
                .priced = "each click"}) {}

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override {
    return rc::gen::exec([this, &plan, shape] {
      Question question = *gen::offers(*this, plan, shape);
      const std::size_t ads = question.bids.size();
      question.weights = plan.quantities == Quantities::unit ? question.capacities
                                                             : *gen::weights(ads, plan.quantities);
      const std::size_t count = *gen::count(plan.slots.value_or(Range<std::size_t>{1, 6}));
      const int steps = std::max(*rc::gen::element(10, 100), 2 * static_cast<int>(count));
      const Rational unit = plan.quantities != Quantities::any
                                ? 1
                                : power(10, -decade(steps - 1) - *rc::gen::element(1, 1, 1, 3));
      std::set<int, std::greater<>> rates;
      while (rates.size() < count) {
        rates.insert(*gen::between(1, steps));
      }
      for (const int rate : rates) {
        question.slots.push_back(rate * unit);
      }
      settle(question);
      return question;
    });
  }

  [[nodiscard]] std::string fault(const Question& question) const override {
    if (question.slots.empty() || question.slots.back() <= 0 ||
        !std::ranges::is_sorted(question.slots, std::greater<>())) {
      return "the slots must be a list of positive click rates, the best first";
    }
    std::string fault = fault_in_weights(question, Zero::refused);
    for (std::size_t ad = 0; ad < question.bids.size() && fault.empty(); ++ad) {
      const Rational clicks = question.slots.front() * question.weights[ad];
      // Whoever wrote the auction may have multiplied in doubles.
      if (abs(question.capacities[ad] - clicks) > clicks * power(10, -12)) {
        fault = "capacities[" + std::to_string(ad) + "] must be the best rate times the weight, " +
                reference::to_readable(clicks);
      }
    }
    return fault;
  }

  void settle(Question& question) const override {
    if (!question.slots.empty() && question.weights.size() == question.bids.size() &&
        !fault(question).empty()) {
      for (std::size_t ad = 0; ad < question.bids.size(); ++ad) {
        question.capacities[ad] = question.slots.front() * question.weights[ad];
      }
    }
  }

  [[nodiscard]] std::vector<Kind> kinds(const Question& question) const override {
    const std::vector<Rational> scores = scores_of(question);
    return usual_kinds(question,
                       {{"fewer bidders than slots", scores.size() < question.slots.size()},
                        {"as many bidders as slots", scores.size() == question.slots.size()},
                        {"one slot", question.slots.size() == 1},
                        {"equal scores", std::ranges::adjacent_find(scores) != scores.end()}});
  }

  [[nodiscard]] bool has_rivals(const Question& question) const override {
    return question.bids.size() > question.slots.size();
  }

  [[nodiscard]] bool keeps_to(Quantities kind, const Question& question) const override {
    return std::ranges::all_of(question.slots, is_whole) &&
           std::ranges::all_of(question.weights, [kind](const Rational& weight) {
             return kind == Quantities::unit ? weight == 1 : is_whole(weight);
           });
  }

  [[nodiscard]] Edits simplifications(const Question& truth) const override {
    Edits edits;
    for (std::size_t slot = truth.slots.size(); slot-- > 0;) {
      edits.emplace_back([slot](Question& q) {
        q.slots.erase(q.slots.begin() + static_cast<std::ptrdiff_t>(slot));
      });
    }
    std::ranges::move(Market::simplifications(truth), std::back_inserter(edits));
    for (const int top : {static_cast<int>(truth.slots.size()), 10}) {
      edits.emplace_back([top](Question& q) {
        for (std::size_t slot = 0; slot < q.slots.size(); ++slot) {
          q.slots[slot] = top - static_cast<int>(slot);
        }
      });
    }
    edits.emplace_back([](Question& q) {
      std::ranges::transform(q.slots, q.slots.begin(),
                             [](const Rational& rate) { return rounded(rate, 1); });
    });
    return edits;
  }

  /// Shares can be dealt out over the slots, by lottery if need be, just when this holds.
  [[nodiscard]] Measure beyond_limit(const Question& question, const Answer& answer,
                                     const Allowance& allowance) const override {
    std::vector<std::pair<Rational, Rational>> rates;  // Each with the error that it is allowed.
    rates.reserve(question.bids.size());
    for (std::size_t ad = 0; ad < question.bids.size(); ++ad) {
      rates.emplace_back(answer.allocation[ad] / question.weights[ad],
                         allowance.share / question.weights[ad]);
    }
    std::ranges::sort(rates, std::greater<>());
    Rational given;
    Rational offered;
    Rational allowed;
    for (std::size_t ads = 1; ads <= rates.size(); ++ads) {
      given += rates[ads - 1].first;
      allowed += rates[ads - 1].second;
      offered += ads <= question.slots.size() ? question.slots[ads - 1] : 0;
      if (given - offered > allowed) {
        return {given - offered, allowed, question.slots.front(), {}, [=] {
                  const auto [used, there] = apart(given, offered);
                  return ("the " + counted(ads, "best-placed ad") + " get click rates of ")
                      .append(used)
                      .append(" in all, but that many slots have only ")
                      .append(there);
                }};
      }
    }
    return {};
  }

  [[nodiscard]] Measure waste(const Question& question, const Answer& answer,
                              const Allowance& allowance) const override {
    const std::vector<Rational> scores = scores_of(question);
    Rational best;
    for (std::size_t slot = 0; slot < std::min(scores.size(), question.slots.size()); ++slot) {
      best += scores[slot] * question.slots[slot];
    }
    return welfare_lost(*this, question, answer, best, allowance);
  }

  [[nodiscard]] std::string describe(const Holding& /*holding*/,
                                     const std::string& share) const override {
    return share + (share == "1" ? " click" : " clicks");
  }

  [[nodiscard]] Picture picture(const Question& question) const override {
    Picture::Curve ranked{"", {}, Picture::Stroke::dots};
    for (const Rational& score : scores_of(question)) {
      ranked.points.push_back(
          {static_cast<double>(ranked.points.size() + 1), reference::to_double(score)});
    }
    return {"The ads by their true scores",
            "rank",
            "value of a click, times weight",
            {ranked},
            {},
            {{static_cast<double>(question.slots.size()) + 0.5, "end of the slots"}}};
  }
};

}  // namespace

const Market& slots_market() {
  static const Slots market;
  return market;
}

}  // namespace tducb::checker
