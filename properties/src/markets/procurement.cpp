// One buyer has a demand, and sellers offer to cover it.
#include <algorithm>

#include "markets/random_auction.hpp"
#include "markets/table.hpp"
#include "released/bridge.hpp"
#include "search/numbers.hpp"

namespace tducb::checker {
namespace {

class Procurement final : public Market {
 public:
  [[nodiscard]] std::string_view name() const override { return "procurement"; }

  [[nodiscard]] Question generate(Draw& draw, const Plan& plan, const Shape& shape) const override {
    properties::Domain domain = lowered(plan);
    domain.min_workers = shape.bidders.least;
    return lifted(random_auction(draw, domain, shape.any_scale));
  }

  [[nodiscard]] bool allows(const Plan& plan, const Question& question) const override {
    return contains(lowered(plan), lowered(question));
  }

  [[nodiscard]] std::vector<Kind> kinds(const Question& question) const override {
    return properties::kinds_of(lowered(question));
  }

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

  [[nodiscard]] std::vector<std::size_t> oddities(const Question& question, const Answer& answer,
                                                  const Tolerance& tolerance) const override {
    const reference::Auction job = lowered(question);
    std::vector<std::size_t> odd;
    for (const properties::Breach& breach : properties::check_agreement(
             job, lowered(answer), reference::clear_quickly(job), Matching::utilities, tolerance)) {
      if (breach.worker) {
        odd.push_back(*breach.worker);
      }
    }
    return odd;
  }
};

}  // namespace

const Market& td_ucb_market() {
  static const Procurement market;
  return market;
}

}  // namespace tducb::checker
