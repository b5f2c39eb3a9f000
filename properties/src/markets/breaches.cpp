#include "markets/breaches.hpp"

#include "search/interfaces/naming.hpp"

namespace tducb::checker {
namespace {

using properties::Quantity;

std::string explain_breach(properties::Law law, const properties::Breach& breach) {
  const auto [actual, expected] = apart(breach.actual, breach.expected);
  const std::string worker = "worker " + std::to_string(breach.worker.value_or(0) + 1);
  if (law == properties::Law::optimality) {
    return "the allocation costs " + actual + ", but one that costs " + expected + " is feasible";
  }
  if (law == properties::Law::feasibility && !breach.worker) {
    return "the shares sum to " + actual + ", but should sum to " + expected;
  }
  if (law == properties::Law::feasibility) {
    return worker + " gets a share of " + actual +
           (breach.actual < 0 ? ", below zero" : ", above its capacity of " + expected);
  }
  const std::string what = breach.quantity == Quantity::share     ? worker + "'s share"
                           : breach.quantity == Quantity::payment ? worker + "'s payment"
                                                                  : "the total cost";
  return what + " is " + actual + ", but the reference gives " + expected;
}

}  // namespace

Measure first_breach(properties::Law law, const std::vector<properties::Breach>& breaches,
                     const Allowance& allowance) {
  if (breaches.empty()) {
    return {};
  }
  const properties::Breach& breach = breaches.front();
  const bool is_share =
      breach.quantity == Quantity::share || breach.quantity == Quantity::total_share;
  return {abs(breach.actual - breach.expected),
          0,
          is_share ? allowance.quantity : allowance.stake,
          {breach.worker},
          [=] { return explain_breach(law, breach); }};
}

}  // namespace tducb::checker
