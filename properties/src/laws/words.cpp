#include "laws/words.hpp"

#include <algorithm>

#include "search/numbers.hpp"

namespace tducb::checker {
namespace {

using properties::Quantity;
using reference::to_readable;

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

std::pair<std::string, std::string> apart(const Rational& a, const Rational& b) {
  const int shared = a == b ? 0 : decade(abs(a) + abs(b)) - decade(a - b);
  const int digits = std::clamp(shared + 3, 12, 60);
  return {to_readable(a, digits), to_readable(b, digits)};
}

std::string listed(const std::vector<Rational>& values, std::string_view last) {
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const Rational& value : values) {
    texts.push_back(to_readable(value, 17));
  }
  return listed(texts, last);
}

std::string bidder_name(const Market& market, const Question& question, std::size_t bidder) {
  const std::size_t offer = offers_of(question, bidder).first;
  const About& about = market.about();
  const std::string noun(market.side(question, offer) == Side::buy ? about.buyer : about.seller);
  return noun + ' ' +
         (question.labels.empty() ? std::to_string(bidder + 1) : question.labels[offer]);
}

std::string items_text(const std::vector<std::size_t>& items) {
  std::vector<std::string> numbers;
  numbers.reserve(items.size());
  for (const std::size_t item : items) {
    numbers.push_back(std::to_string(item));
  }
  return items.empty() ? "nothing"
                       : (items.size() == 1 ? "item {" : "items {") + listed(numbers, ", ") + '}';
}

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

Measure focused(const Answered& seen, int aspects,
                const std::function<Measure(std::size_t bidder, int aspect)>& at) {
  const auto measure_at = [&](std::size_t bidder, int aspect) {
    Measure measured = at(bidder, aspect);
    measured.focus = {bidder, aspect};
    return measured;
  };
  if (const std::optional<Focus>& focus = seen.witness.focus) {
    return measure_at(focus->bidder.value_or(0), focus->aspect % aspects);
  }
  for (std::size_t bidder = 0; bidder < bidder_count(seen.witness.truth); ++bidder) {
    for (int aspect = 0; aspect < aspects; ++aspect) {
      if (Measure measured = measure_at(bidder, aspect); measured.breaks()) {
        return measured;
      }
    }
  }
  return {};
}

}  // namespace tducb::checker
