// One buyer has a demand, and sellers offer to cover it.
#include <algorithm>

#include "basics/numbers.hpp"
#include "markets/breaches.hpp"
#include "markets/curves.hpp"
#include "markets/generators.hpp"
#include "markets/table.hpp"
#include "questions/one_job.hpp"
#include "search/interfaces/naming.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

class Procurement : public Market {
 public:
  explicit Procurement(About about) : Market(std::move(about)) {}

  static About usual() {
    return {.name = "procurement",
            .summary = "Sellers offer to cover a demand",
            .fields = {demand_field()},
            .capacities = Capacities::chosen,
            .several_offers = true,
            .negative_prices = true,
            .bidders = {1, 400},
            .uncontested = {"every job fell short of its demand, so nobody competed",
                            "lower --demand, or allow more --workers or larger --capacities"}};
  }

  [[nodiscard]] rc::Gen<Question> questions(const Plan& plan, const Shape& shape) const override {
    return gen::one_sided(*this, plan, shape, Side::sell);
  }

  [[nodiscard]] std::string fault(const Question& question) const override {
    return fault_in_term(question.demand, "demand");
  }

  [[nodiscard]] std::vector<Kind> kinds(const Question& question) const override {
    return properties::kinds_of(as_auction(question));
  }

  [[nodiscard]] bool is_contested(const Question& question) const override {
    return sum(question.capacities) >= *question.demand;
  }

  /// The demand can be covered without any one seller, and not just by a rounding.
  [[nodiscard]] bool has_rivals(const Question& question) const override {
    const Rational spare = sum(question.capacities) - *question.demand;
    return std::ranges::all_of(Offers{0, bidder_count(question)}.places(), [&](std::size_t seller) {
      const Rational left = spare - sum(offers_of(question, seller).in(question.capacities));
      return left * 1'000'000 > *question.demand ||
             (left.is_zero() && std::ranges::all_of(question.capacities, is_whole));
    });
  }

  [[nodiscard]] Measure beyond_limit(const Question& question, const Answer& answer,
                                     const Allowance& allowance) const override {
    return beyond_target(sum(answer.allocation), question, allowance);
  }

  [[nodiscard]] Measure waste(const Question& question, const Answer& answer,
                              const Allowance& allowance) const override {
    const Rational covered = sum(answer.allocation);
    const Rational cost = -welfare(*this, question, answer);
    const Rational least = best_total(question, Side::sell, covered);
    return {covered > sum(question.capacities) + allowance.share ? 0 : cost - least,
            allowance.money,
            allowance.stake,
            {},
            [=] {
              const auto [here, there] = apart(cost, least);
              return "the allocation costs " + here + ", but one that covers as much costs " +
                     there;
            }};
  }

  [[nodiscard]] std::vector<std::size_t> oddities(const Question& question, const Answer& answer,
                                                  const Tolerance& tolerance) const override {
    std::vector<std::size_t> odd;
    if (!question.owners.empty() || question.floor < 0) {
      return odd;
    }
    const reference::Auction job = as_auction(question);
    for (const properties::Breach& breach :
         properties::check_agreement(job, as_outcome(answer), reference::clear_quickly(job),
                                     Matching::utilities, tolerance)) {
      if (breach.worker) {
        odd.push_back(*breach.worker);
      }
    }
    // Where hardly anyone fares as under TD-UCB, this is no near copy of it, and no one stands out.
    return 2 * odd.size() > question.bids.size() ? std::vector<std::size_t>{} : odd;
  }

  [[nodiscard]] Picture picture(const Question& question) const override {
    return {"Merit order at the true costs",
            "capacity, cheapest first",
            "cost per unit",
            {curve_of(question, Side::sell, Side::sell, 2 * *question.demand)},
            {{reference::to_double(question.ceiling), "ceiling"}},
            {{reference::to_double(*question.demand), "demand"}}};
  }
};

class OwnProcurement final : public Procurement {
 public:
  OwnProcurement() : Procurement(own()) {}

  /// A job that cannot be covered, or one whose supply is so near its demand that a sum in doubles
  /// could think so.
  [[nodiscard]] bool may_decline(const Question& job, const Tolerance& tolerance) const override {
    const Rational supply = sum(job.capacities);
    if (supply < *job.demand) {
      return true;
    }
    // Multiples of 2^-10 that stay below 2^43 add up without rounding, in any order.
    const auto is_coarse = [](const Rational& value) { return 1024 % denominator(value) == 0; };
    const bool sums_exactly = supply < power(2, 43) && is_coarse(*job.demand) &&
                              std::ranges::all_of(job.capacities, is_coarse);
    return !sums_exactly && tolerance.share > 0 && supply - *job.demand <= tolerance.share;
  }

  /// Against the least cost of all that can be covered.
  [[nodiscard]] Measure waste(const Question& question, const Answer& answer,
                              const Allowance& allowance) const override {
    return first_breach(
        properties::Law::optimality,
        properties::check_optimality(as_auction(question), as_outcome(answer), allowance),
        allowance);
  }

  [[nodiscard]] std::string in_brief(const Question& job) const override {
    const auto shown = [](const std::vector<Rational>& values) { return listed(values, ", "); };
    return "demand " + shown({job.demand.value_or(1)}) + "; floor, ceiling " +
           shown({job.floor, job.ceiling}) + "; costs " + shown(job.bids) + "; capacities " +
           shown(job.capacities);
  }

 private:
  static About own() {
    About about = usual();
    about.option = "";
    about.seller = about.row = "worker";
    // A strict subject of release 1.0 may refuse a field that it does not know.
    about.sends_seed = false;
    about.has_reference = true;
    about.horizons = &td_ucb_rounds();
    about.auction = "job";
    about.declined = " that could not be covered, as it may";
    about.several_offers = false;
    about.negative_prices = false;
    about.laws = {"dsic", "ir", "feasibility", "monotonicity", "optimality", "agreement"};
    return about;
  }
};

}  // namespace

const Market& procurement_market() {
  static const Procurement market(Procurement::usual());
  return market;
}

const Market& td_ucb_market() {
  static const OwnProcurement market;
  return market;
}

}  // namespace tducb::checker
