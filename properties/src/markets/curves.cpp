#include "markets/curves.hpp"

#include <algorithm>
#include <set>

#include "basics/numbers.hpp"
#include "search/interfaces/naming.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {

std::vector<std::size_t> best_first(const Request& request, Side side, Side usual) {
  std::vector<std::size_t> order = Offers{0, request.bids.size()}.places();
  std::erase_if(order, [&](std::size_t offer) {
    return (request.sides.empty() ? usual : request.sides[offer]) != side;
  });
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    return side == Side::sell ? request.bids[a] < request.bids[b]
                              : request.bids[a] > request.bids[b];
  });
  return order;
}

Rational best_total(const Request& request, Side side, const Rational& quantity) {
  Rational total;
  Rational rest = quantity;
  for (const std::size_t offer : best_first(request, side, side)) {
    if (rest.sign() <= 0 || (side == Side::buy && request.bids[offer].sign() < 0)) {
      break;
    }
    const Rational taken = std::min(rest, request.capacities[offer]);
    total += taken * request.bids[offer];
    rest -= taken;
  }
  return total;
}

Picture::Curve curve_of(const Request& request, Side side, Side usual, const Rational& reach,
                        std::string name) {
  Picture::Curve curve{std::move(name)};
  Rational total;
  for (const std::size_t offer : best_first(request, side, usual)) {
    if (total < reach && request.capacities[offer] > 0) {
      const double price = reference::to_double(request.bids[offer]);
      curve.points.push_back({reference::to_double(total), price});
      total = std::min(reach, total + request.capacities[offer]);
      curve.points.push_back({reference::to_double(total), price});
    }
  }
  return curve;
}

std::vector<Kind> usual_kinds(const Request& request, std::vector<Kind> own) {
  const std::set<Rational> prices(request.bids.begin(), request.bids.end());
  own.insert(own.end(), {{"tie", prices.size() < request.bids.size()},
                         {"bid at the floor", prices.contains(request.floor)},
                         {"bid at the ceiling", prices.contains(request.ceiling)},
                         {"lone bidder", bidder_count(request) == 1}});
  if (!request.owners.empty()) {
    own.push_back({"several offers", bidder_count(request) < request.bids.size()});
  }
  return own;
}

Measure beyond_target(const Rational& total, const Question& question, const Allowance& allowance) {
  const Rational& target = *target_of(question);
  return {total - target,
          allowance.share,
          allowance.quantity,
          {},
          [=, is_demand = question.demand.has_value()] {
            const auto [given, most] = apart(total, target);
            return "the shares sum to " + given +
                   (is_demand ? ", above the demand of " : ", above the supply of ") + most;
          }};
}

Measure welfare_lost(const Market& market, const Question& question, const Answer& answer,
                     const Rational& best, const Allowance& allowance) {
  const Rational reached = whole_welfare(market, question, answer);
  return {best - reached, allowance.money, allowance.stake, {}, [=] {
            const auto [here, there] = apart(reached, best);
            return "the allocation has a welfare of " + here + ", but one within the limits has " +
                   there;
          }};
}

std::string fault_in_term(const std::optional<Rational>& value, std::string_view name) {
  return value && *value > 0
             ? ""
             : "the " + std::string(name) + (value ? " must be positive" : " is missing");
}

std::string fault_in_weights(const Request& request, Zero zero) {
  const bool may_be_zero = zero == Zero::allowed;
  if (request.weights.empty()) {
    return "the weights are missing";
  }
  const int least = std::ranges::min(request.weights).sign();
  return least > 0 || (least == 0 && may_be_zero) ? ""
         : may_be_zero                            ? "no weight may be negative"
                                                  : "each weight must be positive";
}

std::string fault_unless_units(const Request& request) {
  return std::ranges::count(request.capacities, 1) == std::ssize(request.capacities)
             ? ""
             : "each capacity must be 1 in this market";
}

Field weights_field() {
  return {.name = "weights",
          .member = NumberList{&Request::weights, &DoubleRequest::weights},
          .column = "weight",
          .usual = 1};
}

}  // namespace tducb::checker
