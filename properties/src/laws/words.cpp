#include "laws/words.hpp"

#include <algorithm>

#include "search/numbers.hpp"

namespace tducb::checker {
namespace {

using properties::Quantity;
using reference::to_readable;

/// Two numbers, with as many digits as it takes to tell them apart.
std::pair<std::string, std::string> apart(const Rational& a, const Rational& b) {
  const int shared = a == b ? 0 : decade(abs(a) + abs(b)) - decade(abs(a - b));
  const int digits = std::clamp(shared + 3, 12, 60);
  return {to_readable(a, digits), to_readable(b, digits)};
}

}  // namespace

std::string worker_name(std::size_t worker) { return "worker " + std::to_string(worker + 1); }

std::string explain_gain(std::size_t worker, const Probe& truth, const Probe& lie,
                         const Rational& gain) {
  const auto [cost, bid] = apart(truth.bid, lie.bid);
  const auto [paid, paid_lying] = apart(truth.payment, lie.payment);
  const auto [share, share_lying] = apart(truth.share, lie.share);
  return worker_name(worker) + " costs " + cost + "; bidding " + bid + " earns " +
         to_readable(gain) + " more: it is paid " + paid_lying + " for a share of " + share_lying +
         ", against " + paid + " for " + share + " when truthful";
}

std::string explain_rise(std::size_t worker, const Probe& low, const Probe& high) {
  const auto [low_bid, high_bid] = apart(low.bid, high.bid);
  const auto [low_share, high_share] = apart(low.share, high.share);
  return worker_name(worker) + " wins a share of " + low_share + " by bidding " + low_bid +
         ", but " + high_share + " by bidding more, " + high_bid;
}

std::string explain_breach(properties::Law law, const properties::Breach& breach) {
  const auto [actual, expected] = apart(breach.actual, breach.expected);
  const std::string worker = breach.worker ? worker_name(*breach.worker) : "";
  if (law == properties::Law::ir) {
    return worker + " bids its cost and loses " + to_readable(breach.expected - breach.actual) +
           ": it is paid " + actual + " for work that costs it " + expected;
  }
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
                           : breach.quantity == Quantity::utility ? worker + "'s utility"
                                                                  : "the total cost";
  return what + " is " + actual + ", but the reference gives " + expected;
}

Measure first_breach(properties::Law law, const std::vector<properties::Breach>& breaches) {
  if (breaches.empty()) {
    return {};
  }
  const properties::Breach& breach = breaches.front();
  return {abs(breach.actual - breach.expected), 0, {breach.worker}, [=] {
            return explain_breach(law, breach);
          }};
}

}  // namespace tducb::checker
