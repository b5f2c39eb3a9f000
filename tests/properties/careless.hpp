// Auctions that are honest on their own ground, and careless beyond it.
#pragma once

#include <cmath>
#include <ostream>

#include "formats/documents.hpp"
#include "properties/auctions.hpp"

namespace tducb::checker {

using Mechanism = std::function<DoubleReply(const DoubleRequest&)>;
using Condition = std::function<bool(const DoubleRequest&)>;

inline Mechanism unless(const Condition& is_outside, const Mechanism& mechanism) {
  return [=](const DoubleRequest& request) {
    return is_outside(request) ? throw std::domain_error("not for me") : mechanism(request);
  };
}

inline Mechanism sale_at(double (*price)(double bid, double next)) {
  return [price](const DoubleRequest& request) { return sell_one(request, price); };
}

inline bool is_lone(const DoubleRequest& request) { return request.bids.size() < 2; }

inline double bisected(double /*bid*/, double next) {
  double low = 0;
  double high = std::exp2(std::ceil(std::log2(next + 1))) * 1.1;
  for (int step = 0; step < 80 && high - low > 1e-6; ++step) {
    ((low + high) / 2 >= next ? high : low) = (low + high) / 2;
  }
  return high;
}

inline DoubleReply posted_halfway(const DoubleRequest& request) {
  DoubleReply reply = nothing_for(request);
  const double price = (request.floor + request.ceiling) / 2;
  if (request.bids[0] <= price) {
    reply.allocation[0] = std::min(request.capacities[0], *request.demand);
    reply.payments[0] = price * reply.allocation[0];
  }
  return reply;
}

inline DoubleReply one_posted_trade(const DoubleRequest& request) {
  const auto first = [&](Side side) {
    return static_cast<std::size_t>(std::ranges::find(request.sides, side) - request.sides.begin());
  };
  const double price = (request.floor + request.ceiling) / 2;
  DoubleReply reply = nothing_for(request);
  if (request.bids.at(first(Side::buy)) >= price && request.bids.at(first(Side::sell)) <= price) {
    for (const Side side : {Side::buy, Side::sell}) {
      reply.allocation[first(side)] =
          std::min(request.capacities[first(Side::buy)], request.capacities[first(Side::sell)]);
      reply.payments[first(side)] = price * reply.allocation[first(side)];
    }
  }
  return reply;
}

inline bool has_zero_bid(const DoubleRequest& request) {
  return std::ranges::count(request.bids, 0.0) > 0;
}

inline bool has_fraction(const std::vector<double>& values) {
  return std::ranges::any_of(values, [](double value) { return value != std::floor(value); });
}

inline double total_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// One unit for everyone who bids the middle of the range, whatever the supply.
inline DoubleReply digital_good(const DoubleRequest& request) {
  const double price = (request.floor + request.ceiling) / 2;
  DoubleReply reply = nothing_for(request);
  for (std::size_t at = 0; at < request.bids.size(); ++at) {
    reply.allocation[at] = request.bids[at] >= price ? 1 : 0;
    reply.payments[at] = reply.allocation[at] * price;
  }
  return reply;
}

/// One unit each for the highest bidders, as far as the supply has whole units.
inline DoubleReply units_at_the_next_bid(const DoubleRequest& request) {
  const std::vector<std::size_t> order = highest_first(request.bids);
  const auto units =
      static_cast<std::size_t>(std::min(*request.supply, static_cast<double>(order.size())));
  DoubleReply reply = nothing_for(request);
  for (std::size_t rank = 0; rank < units; ++rank) {
    reply.allocation[order[rank]] = 1;
    reply.payments[order[rank]] = units < order.size() ? request.bids[order[units]] : request.floor;
  }
  return reply;
}

/// The first seller is offered the budget, or the middle of the range if that is less.
inline DoubleReply posted_budget(const DoubleRequest& request) {
  const double price = std::min(*request.budget, (request.floor + request.ceiling) / 2);
  DoubleReply reply = nothing_for(request);
  reply.allocation[0] = request.bids[0] <= price ? 1 : 0;
  reply.payments[0] = reply.allocation[0] * price;
  return reply;
}

struct Careless {
  std::string name;
  std::string market;
  Mechanism mechanism;  ///< It answers every request, unlike program().
  Condition fails;      ///< May be null.
  double error = 0;     ///< In money. It is no honest auction of a range that is not far wider.
  double highest_price = 1e300;  ///< Nor of one that goes beyond this.

  [[nodiscard]] Mechanism program() const { return fails ? unless(fails, mechanism) : mechanism; }
};

inline std::ostream& operator<<(std::ostream& stream, const Careless& subject) {
  return stream << subject.name;
}

inline std::vector<Careless> careless_subjects() {
  using R = const DoubleRequest&;
  const Mechanism slots = [](R r) { return vcg_in_slots(r); };
  const Mechanism unweighted = [](DoubleRequest r) {
    std::ranges::fill(r.weights, 1);
    return vcg_in_slots(r);
  };
  const Mechanism cheapest = [](R r) {
    return hire_cheapest(r, [](double, double next) { return next; });
  };
  const auto has_one_side = [](R r) {
    return std::ranges::count(r.sides, r.sides[0]) == std::ssize(r.sides);
  };
  const Mechanism trade = [=](R r) {
    return has_one_side(r) ? nothing_for(r) : one_posted_trade(r);
  };
  return {
      {"OneItem", "sale", second_price_sale},
      {"WholeUnits", "sale", units_at_the_next_bid},
      {"OneHire", "procurement", cheapest},
      {"DigitalGood", "sale", digital_good},
      {"LoneBidder", "sale", second_price_sale, is_lone},
      {"ZeroBid", "sale", second_price_sale, has_zero_bid},
      {"FractionalPrice", "sale", second_price_sale, [](R r) { return has_fraction(r.bids); }, 0.5},
      {"Tie", "sale", second_price_sale,
       [](R r) { return r.bids.size() > 1 && r.bids[0] == r.bids[1]; }},
      {"Pair", "sale", second_price_sale, [](R r) { return r.bids.size() != 2; }},
      {"EmptySide", "double", trade, has_one_side},
      {"Shortfall", "procurement", posted_halfway,
       [](R r) { return total_of(r.capacities) < *r.demand; }},
      {"LoneSeller", "budget", posted_budget, is_lone},
      {"EmptySlot", "slots", slots, [](R r) { return r.bids.size() < r.slots.size(); }},
      {"OneSlot", "slots", slots, [](R r) { return r.slots.size() > 1; }},
      {"Unweighted", "slots", unweighted, [](R r) { return r.bids.size() <= r.slots.size(); }},
      {"MillionForInfinity",
       "sale",
       sale_at([](double, double next) { return std::min(next, 1e6); }),
       {},
       0,
       1e6},
      {"Bisection", "sale", sale_at(bisected), {}, 1e-6},
      {"Floats", "sale",
       sale_at([](double, double next) { return static_cast<double>(static_cast<float>(next)); })},
      {"Cents",
       "sale",
       sale_at([](double, double next) { return std::round(100 * next) / 100; }),
       {},
       0.01},
      {"CentsUp",
       "sale",
       sale_at([](double, double next) { return std::ceil(100 * next) / 100; }),
       {},
       0.01},
      {"WholeMoney", "sale", sale_at([](double, double next) { return std::floor(next); }), {}, 1}};
}

/// The plan of a user who follows advice, and does not fit.
inline Plan following(Plan plan, const std::vector<std::string>& words) {
  plan.fit = false;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::string option = *word;
    if (option == "--contested" || option == "--skip-errors") {
      (option == "--contested" ? plan.contested : plan.skip_errors) = true;
      continue;
    }
    const std::string value = *++word;
    if (option == "--quantities") {
      plan.quantities = value == "unit" ? Quantities::unit : Quantities::whole;
    } else if (option == "--prices") {
      plan.prices = Prices::whole;
    } else if (option == "--scales") {
      plan.scales = Scales::ordinary;
    } else if (const Range<Rational> range = parse_range(value); option == "--floor") {
      plan.floor = range.least;
    } else if (option == "--tolerance") {
      plan.tolerance = range.least;
    } else if (option == "--payment-tolerance") {
      plan.payment_tolerance = range.least;
    } else if (option == "--supply" || option == "--demand") {
      (option == "--supply" ? plan.supply : plan.demand) = range;
    } else {
      const std::map<std::string, std::optional<Range<std::size_t>> Plan::*> counts{
          {"--bidders", &Plan::bidders}, {"--slots", &Plan::slots}, {"--items", &Plan::items}};
      plan.*counts.at(option) = {range.least.convert_to<std::size_t>(),
                                 range.most.convert_to<std::size_t>()};
    }
  }
  return plan;
}

}  // namespace tducb::checker
