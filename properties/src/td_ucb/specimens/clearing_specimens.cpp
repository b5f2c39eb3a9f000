// Each of these is TD-UCB on one job, with one mistake.
#include <algorithm>
#include <numeric>

#include "basics/doubles.hpp"
#include "td_ucb/fast_engine.hpp"
#include "td_ucb/specimens/specimens.hpp"
#include "tducb/reference/comparison_rules.hpp"

namespace tducb::checker {
namespace {

using reference::fraction;
using reference::merit_order;
using reference::Outcome;
using reference::td_ucb;
using Spares = std::vector<reference::Spare<Rational>>;

/// TD-UCB, with the workers taken in `order`, and a change to the spare capacity that pays them.
Outcome clear_in_order(const Auction& auction, const std::vector<std::size_t>& order,
                       const std::function<void(Spares&, const Outcome&)>& change = {}) {
  Outcome outcome{reference::allocate(auction, order), {}};
  Spares spares = reference::spare_capacity(auction, order, outcome.allocation);
  if (change) {
    change(spares, outcome);
  }
  for (std::size_t worker = 0; worker < order.size(); ++worker) {
    outcome.payments.push_back(
        reference::externality_payment(auction, spares, worker, outcome.allocation[worker]));
  }
  return outcome;
}

/// TD-UCB, with each winner's payment replaced by `pay(bid, share, payment)`.
template <class Pay>
Outcome repaid(const Auction& auction, const Pay& pay) {
  Outcome outcome = td_ucb(auction);
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    if (outcome.allocation[worker] > 0) {
      outcome.payments[worker] =
          pay(auction.bids[worker], outcome.allocation[worker], outcome.payments[worker]);
    }
  }
  return outcome;
}

Outcome dropped_ceiling(const Auction& auction) {
  Auction unpriced = auction;
  unpriced.ceiling = 0;
  return td_ucb(unpriced);
}

Outcome margin_off_by_one(const Auction& auction) {
  return clear_in_order(auction, merit_order(auction.bids), [](Spares& spares, const Outcome& o) {
    std::erase_if(spares, [&](const auto& spare) { return o.allocation[spare.worker] > 0; });
  });
}

Outcome first_rejected_price(const Auction& auction) {
  return clear_in_order(auction, merit_order(auction.bids), [&](Spares& spares, const Outcome& o) {
    for (auto& spare : spares) {
      spare.capacity = o.allocation[spare.worker] > 0 ? 0 : auction.demand;
    }
  });
}

Outcome ignores_capacity(const Auction& auction) {
  Auction unlimited = auction;
  std::ranges::fill(unlimited.capacities, auction.demand);
  return td_ucb(unlimited);
}

Outcome overfills_margin(const Auction& auction) {
  Outcome outcome = td_ucb(auction);
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    if (outcome.allocation[worker] > 0) {
      outcome.allocation[worker] = auction.capacities[worker];
    }
  }
  return outcome;
}

Outcome stretches_on_shortfall(const Auction& auction) {
  Auction stretched = auction;
  stretched.capacities.back() += reference::shortfall(auction);
  return td_ucb(stretched);
}

Outcome dearest_first(const Auction& auction) {
  std::vector<std::size_t> order = merit_order(auction.bids);
  std::ranges::reverse(order);
  return clear_in_order(auction, order);
}

Outcome stops_at_zero_capacity(const Auction& auction) {
  Auction cut = auction;
  bool stopped = false;
  for (const std::size_t worker : merit_order(auction.bids)) {
    stopped = stopped || auction.capacities[worker] == 0;
    cut.capacities[worker] = stopped ? 0 : auction.capacities[worker];
  }
  return td_ucb(cut);
}

Outcome sorts_by_whole_bids(const Auction& auction) {
  std::vector<Rational> keys;
  keys.reserve(auction.bids.size());
  for (const Rational& bid : auction.bids) {
    keys.push_back(reference::round_to_multiple(bid, 1, reference::Rounding::down));
  }
  return clear_in_order(auction, merit_order(keys));
}

Outcome entry_fee(const Auction& auction) {
  Outcome outcome = td_ucb(auction);
  for (Rational& payment : outcome.payments) {
    payment -= auction.ceiling * auction.demand / 1000;
  }
  return outcome;
}

Outcome tie_bonus(const Auction& auction) {
  return repaid(auction, [&](const Rational& bid, const Rational& share, const Rational& payment) {
    return std::ranges::count(auction.bids, bid) > 1 ? share * auction.ceiling : payment;
  });
}

Outcome narrow_band(const Auction& auction) {
  return repaid(auction, [&](const Rational& bid, const Rational& share, const Rational& payment) {
    const Rational place = bid / auction.ceiling;
    return place > fraction(4132, 10000) && place < fraction(4138, 10000) ? payment + share * bid
                                                                          : payment;
  });
}

Outcome millionth(const Auction& auction) {
  return repaid(auction, [](const Rational& bid, const Rational& share, const Rational& payment) {
    return payment + bid * share / 1'000'000;
  });
}

Outcome crowd_pays_bid(const Auction& auction) {
  return auction.bids.size() > 128 ? reference::sw_greedy(auction) : td_ucb(auction);
}

Outcome extreme_ratio(const Auction& auction) {
  const Rational& largest = *std::ranges::max_element(auction.capacities);
  return largest > auction.demand * 1'000'000 ? reference::uniform_price(auction) : td_ucb(auction);
}

/// The reference's own steps, but in doubles, and held to what the fast engine promises.
Answer plain_double_loop(const Auction& auction) {
  const properties::DoubleAuction job = to_doubles(auction);
  const std::vector<std::size_t> order = merit_order(auction.bids);
  std::vector<double> shares(order.size());
  std::vector<double> payments(order.size());
  double remaining = job.demand;
  for (const std::size_t worker : order) {
    shares[worker] = std::min(job.capacities[worker], remaining);
    remaining -= shares[worker];
  }
  for (const std::size_t worker : order) {
    double unplaced = shares[worker];
    for (auto other = order.begin(); other != order.end() && unplaced > 0; ++other) {
      const double spare = *other == worker ? 0 : job.capacities[*other] - shares[*other];
      payments[worker] += std::min(spare, unplaced) * job.bids[*other];
      unplaced -= std::min(spare, unplaced);
    }
    payments[worker] += unplaced * job.ceiling;
  }
  return {from_doubles(shares), from_doubles(payments)};
}

Answer declines_exact_supply(const Auction& auction) {
  if (std::accumulate(auction.capacities.begin(), auction.capacities.end(), Rational(0)) <=
      auction.demand) {
    return declined(auction.bids.size(), "not enough supply");
  }
  return as_answer(td_ucb(auction));
}

class FlawedRule final : public JobSubject {
 public:
  FlawedRule(Traits traits, Answer (*flawed)(const Auction&))
      : JobSubject(std::move(traits), Learning::none), flawed_(flawed) {}

  Answer clear(const Auction& auction) override { return flawed_(auction); }

 private:
  Answer (*flawed_)(const Auction&);
};

Specimen of(std::string_view name, std::string_view flaw, properties::Law law,
            Answer (*answer)(const Auction&), Traits traits = {}) {
  traits.name = name;
  traits.deterministic = true;
  return {name, flaw, law, [=] { return std::make_unique<FlawedRule>(traits, answer); }};
}

template <Outcome (*clear)(const Auction&)>
Answer always(const Auction& auction) {
  return as_answer(clear(auction));
}

}  // namespace

std::vector<Specimen> clearing_specimens() {
  using enum properties::Law;
  return {
      of("sw-greedy", "pays the bid", dsic, always<reference::sw_greedy<Rational>>),
      of("td-ucb-as-printed", "prices the marginal worker's own spare capacity", dsic,
         always<reference::td_ucb_as_printed<Rational>>),
      of("uniform-price", "pays the last accepted bid", dsic,
         always<reference::uniform_price<Rational>>),
      of("first-rejected-price", "pays the first rejected bid for every unit", dsic,
         always<first_rejected_price>),
      of("margin-off-by-one", "starts the payment sum after the marginal worker", dsic,
         always<margin_off_by_one>),
      of("dropped-ceiling", "pays nothing for what others cannot cover", ir,
         always<dropped_ceiling>),
      of("entry-fee", "charges every bidder a fee", ir, always<entry_fee>),
      of("ignores-capacity", "gives the cheapest worker the whole job", feasibility,
         always<ignores_capacity>),
      of("overfills-margin", "fills the marginal worker to capacity", feasibility,
         always<overfills_margin>),
      of("stretches-on-shortfall", "covers a shortfall by exceeding a capacity", feasibility,
         always<stretches_on_shortfall>),
      of("stops-at-zero-capacity", "takes a zero capacity for the end of the list", feasibility,
         always<stops_at_zero_capacity>),
      of("declines-exact-supply", "declines when supply equals demand", feasibility,
         declines_exact_supply),
      of("dearest-first", "sorts the bids the wrong way", monotonicity, always<dearest_first>),
      of("sorts-by-whole-bids", "drops the cents before sorting", optimality,
         always<sorts_by_whole_bids>),
      of("plain-double-loop", "subtracts in doubles, and leaves slivers", agreement,
         plain_double_loop, {{}, Numbers::doubles, fast_tolerance(), Matching::outcomes}),
      of("tie-bonus", "pays the ceiling for a tied bid", dsic, always<tie_bonus>),
      of("narrow-band", "overpays bids in 0.06% of the range", dsic, always<narrow_band>),
      of("millionth", "overpays by a millionth of the bid", dsic, always<millionth>),
      of("crowd-pays-bid", "pays the bid among more than 128 workers", dsic,
         always<crowd_pays_bid>),
      of("extreme-ratio", "pays a uniform price if a capacity is a million demands", dsic,
         always<extreme_ratio>),
  };
}

}  // namespace tducb::checker
