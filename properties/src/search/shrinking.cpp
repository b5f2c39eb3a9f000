#include "search/shrinking.hpp"

#include <rapidcheck.h>

#include <algorithm>
#include <functional>
#include <numeric>
#include <set>
#include <span>

#include "search/numbers.hpp"
#include "tducb/reference/clearing.hpp"

namespace tducb::properties {
namespace {

using Edit = std::function<void(Witness&)>;
using Change = std::function<Rational(const Rational&)>;
using reference::Rounding;

/// In a large witness, only so many workers or values are edited one at a time.
constexpr std::size_t most_single_edits = 24;

/// How hard a number is to read: its digits, and how far it is from the everyday range.
std::size_t effort(const Rational& value) {
  if (value.is_zero()) {
    return 3;  // A zero is a special case, so it stays only where it matters.
  }
  const std::optional<std::string> decimal = reference::to_plain_decimal(value);
  if (!decimal) {
    return 8 + 2 * reference::to_string(value).size();
  }
  std::string digits = *decimal;
  std::erase(digits, '.');
  const std::size_t significant = digits.find_last_not_of('0') - digits.find_first_not_of('0') + 1;
  const int size = decade(value);
  return 2 * significant + static_cast<std::size_t>(std::max({0, size - 1, -1 - size}));
}

std::pair<std::size_t, std::size_t> complexity(const Witness& witness) {
  const Auction& auction = witness.auction;
  const auto unless_usual = [](const Rational& value, int usual) {
    return value == usual ? 0 : 2 + effort(value);
  };
  std::size_t total = unless_usual(auction.demand, 1) + unless_usual(auction.floor, 0) +
                      unless_usual(auction.ceiling, 100) + effort(witness.misreport.value_or(1));
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    total += effort(auction.bids[worker]) + effort(auction.capacities[worker]);
  }
  return {auction.bids.size(), total};
}

void change_prices(Witness& witness, const Change& change) {
  Auction& auction = witness.auction;
  std::ranges::transform(auction.bids, auction.bids.begin(), change);
  auction.floor = change(auction.floor);
  auction.ceiling = change(auction.ceiling);
  if (witness.misreport) {
    witness.misreport = change(*witness.misreport);
  }
}

void change_quantities(Witness& witness, const Change& change) {
  std::vector<Rational>& capacities = witness.auction.capacities;
  std::ranges::transform(capacities, capacities.begin(), change);
  witness.auction.demand = change(witness.auction.demand);
}

std::set<Rational> distinct_bids(const Witness& witness) {
  std::set<Rational> bids(witness.auction.bids.begin(), witness.auction.bids.end());
  if (witness.misreport) {
    bids.insert(*witness.misreport);
  }
  return bids;
}

/// Keeps the order of the bids and their ties, and makes them 10, 20, 30, ...
void rank_prices(Witness& witness, bool keep_range) {
  const Auction before = witness.auction;
  const std::set<Rational> bids = distinct_bids(witness);
  change_prices(witness, [&](const Rational& price) {
    return Rational(10 * (1 + std::distance(bids.begin(), bids.lower_bound(price))));
  });
  witness.auction.floor = keep_range ? before.floor : 0;
  witness.auction.ceiling =
      keep_range ? before.ceiling : power(10, std::max(2, 2 + decade(bids.size())));
}

/// Drops the workers at these places, but never the one that misreports.
void drop_workers(Witness& witness, std::vector<std::size_t> places, bool with_their_supply) {
  Auction& auction = witness.auction;
  std::ranges::sort(places, std::greater<>());
  for (const std::size_t worker : places) {
    if (worker == witness.worker) {
      continue;
    }
    auction.demand -= with_their_supply ? auction.capacities[worker] : 0;
    auction.bids.erase(auction.bids.begin() + static_cast<std::ptrdiff_t>(worker));
    auction.capacities.erase(auction.capacities.begin() + static_cast<std::ptrdiff_t>(worker));
    if (witness.worker > worker) {
      --*witness.worker;
    }
  }
}

void add_removals(const Witness& witness, std::vector<Edit>& edits) {
  const std::size_t workers = witness.auction.bids.size();
  const auto add = [&](std::span<const std::size_t> some) {
    for (const bool with_supply : {false, true}) {
      edits.emplace_back([places = std::vector(some.begin(), some.end()), with_supply](Witness& w) {
        drop_workers(w, places, with_supply);
      });
    }
  };
  // In a crowd, a flaw often hangs on a rank, which any run of the input order would disturb.
  if (workers > most_single_edits) {
    const std::vector<std::size_t> ranked = reference::merit_order(witness.auction.bids);
    for (std::size_t run = workers / 2; run > 0; run /= 2) {
      add(std::span(ranked).last(run));
    }
  }
  std::vector<std::size_t> order(workers);
  std::iota(order.begin(), order.end(), std::size_t{0});
  for (std::size_t run = workers; run > 0; run /= 2) {
    const std::size_t runs = run == 1 ? most_single_edits : 4;
    for (std::size_t first = 0; first < std::min(workers, runs * run); first += run) {
      add(std::span(order).subspan(first, std::min(run, workers - first)));
    }
  }
}

void add_wholesale_edits(const Witness& witness, std::vector<Edit>& edits) {
  const Auction& auction = witness.auction;
  const auto times = [](const Rational& factor) {
    return [factor](const Rational& value) { return value * factor; };
  };
  edits.emplace_back([](Witness& w) { rank_prices(w, false); });
  edits.emplace_back([](Witness& w) { rank_prices(w, true); });
  edits.emplace_back([](Witness& w) { w.auction.floor = 0; });
  for (const Rational& factor : {100 / auction.ceiling, power(10, 2 - decade(auction.ceiling))}) {
    edits.emplace_back([change = times(factor)](Witness& w) { change_prices(w, change); });
  }
  for (const Rational& factor : {1 / auction.demand, power(10, -decade(auction.demand))}) {
    edits.emplace_back([change = times(factor)](Witness& w) { change_quantities(w, change); });
  }
  for (const auto& [capacity, demand] : {std::pair<Rational, Rational>{1, 1},
                                         {reference::fraction(3, 5), 1},
                                         {2, 1},
                                         {1, auction.bids.size() / 2},
                                         {2, auction.bids.size() - 1},
                                         {1, auction.bids.size()}}) {
    edits.emplace_back([capacity = capacity, demand = demand](Witness& w) {
      std::ranges::fill(w.auction.capacities, capacity);
      w.auction.demand = demand;
    });
  }
  for (const int digits : {1, 2, 3, 6}) {
    const Change change = [digits](const Rational& value) { return rounded(value, digits); };
    edits.emplace_back([change](Witness& w) { change_prices(w, change); });
    edits.emplace_back([change](Witness& w) { change_quantities(w, change); });
  }
}

/// Values that are easier to read than `value`: the usual ones, and its own roundings.
std::vector<Rational> simpler_than(const Rational& value, std::vector<Rational> candidates) {
  for (const int digits : {1, 2, 3, 4, 6, 9, 13}) {
    candidates.push_back(rounded(value, digits, Rounding::down));
    candidates.push_back(rounded(value, digits, Rounding::up));
  }
  candidates.push_back(value / 10);
  candidates.push_back(value * 10);
  const std::size_t limit = effort(value);
  std::set<Rational> seen;
  std::erase_if(candidates, [&](const Rational& candidate) {
    return effort(candidate) >= limit || !seen.insert(candidate).second;
  });
  return candidates;
}

void add_single_edits(const Witness& witness, std::vector<Edit>& edits) {
  const Auction& auction = witness.auction;
  const std::vector<Rational> prices{10, 20, 50, 90, 1, 0};
  const std::vector<Rational> quantities{1, reference::fraction(1, 2), 2, 0};
  // Equal prices change together, so that a tie survives.
  std::size_t edited = 0;
  for (const Rational& from : distinct_bids(witness)) {
    const std::vector<Rational> simpler = simpler_than(from, prices);
    for (const Rational& to : simpler) {
      const Change change = [=](const Rational& price) { return price == from ? to : price; };
      edits.emplace_back([change](Witness& w) { change_prices(w, change); });
    }
    if (!simpler.empty() && ++edited == most_single_edits) {
      break;
    }
  }
  const auto vary = [&](const Rational& value, const std::vector<Rational>& usual, auto field) {
    for (const Rational& to : simpler_than(value, usual)) {
      edits.emplace_back([=](Witness& w) { field(w) = to; });
    }
  };
  edits.emplace_back([](Witness& w) { w.auction.ceiling = 100; });
  edits.emplace_back([](Witness& w) { w.auction.demand = 1; });
  vary(auction.ceiling, {}, [](Witness& w) -> Rational& { return w.auction.ceiling; });
  vary(auction.demand, quantities, [](Witness& w) -> Rational& { return w.auction.demand; });
  if (witness.misreport) {
    vary(*witness.misreport, prices, [](Witness& w) -> Rational& { return *w.misreport; });
  }
  for (std::size_t at = 0; at < std::min(auction.bids.size(), most_single_edits); ++at) {
    vary(auction.bids[at], prices, [at](Witness& w) -> Rational& { return w.auction.bids[at]; });
    vary(auction.capacities[at], quantities,
         [at](Witness& w) -> Rational& { return w.auction.capacities[at]; });
  }
}

bool is_allowed(const Witness& witness, const Domain& domain, Numbers numbers) {
  const Auction& auction = witness.auction;
  if (!contains(domain, auction) || fitted(auction, numbers) != auction) {
    return false;
  }
  if (!witness.misreport) {
    return true;
  }
  Auction misreported = auction;
  misreported.bids.at(witness.worker.value()) = *witness.misreport;
  return contains(domain, misreported) && fitted(*witness.misreport, numbers) == *witness.misreport;
}

}  // namespace

rc::Shrinkable<Witness> shrinkable(Witness witness, const Domain& domain, Numbers numbers) {
  // The subject saw the domain's fixed terms as its own kind of number.
  Domain seen = domain;
  for (std::optional<Rational>* term : {&seen.demand, &seen.floor, &seen.ceiling}) {
    *term = *term ? std::optional(fitted(**term, numbers)) : std::nullopt;
  }
  return rc::shrinkable::shrinkRecur(std::move(witness), [seen, numbers](const Witness& from) {
    // Dropping workers comes first while there are few. With many it is costly, and often fails.
    const bool few = from.auction.bids.size() <= most_single_edits;
    std::vector<Edit> edits;
    (few ? add_removals : add_wholesale_edits)(from, edits);
    (few ? add_wholesale_edits : add_removals)(from, edits);
    add_single_edits(from, edits);
    const auto apply = [from](const Edit& edit) {
      Witness edited = from;
      edit(edited);
      return edited;
    };
    const auto is_progress = [seen, numbers, limit = complexity(from)](const Witness& edited) {
      return is_allowed(edited, seen, numbers) && complexity(edited) < limit;
    };
    return rc::seq::filter(rc::seq::map(rc::seq::fromContainer(std::move(edits)), apply),
                           is_progress);
  });
}

}  // namespace tducb::properties
