// The edits that make a witness simpler. questions/complexity.hpp says what counts as simpler.

#include <rapidcheck.h>

#include <algorithm>
#include <set>

#include "basics/numbers.hpp"
#include "questions/complexity.hpp"
#include "search/shrinking/shrink.hpp"

namespace tducb::checker {
namespace {

/// An edit changes the truth, and the liars' offers in the lie. The rest of the lie then follows.
using Edit = std::function<void(Witness&)>;
using Change = std::function<Rational(const Rational&)>;
using reference::Rounding;
using tuning::most_single_edits;

void in_both(Witness& witness, const std::function<void(Question&)>& edit) {
  edit(witness.truth);
  if (witness.lie) {
    edit(*witness.lie);
  }
}

void change_prices(Witness& witness, const Change& change) {
  in_both(witness, [&](Question& question) {
    for_each_price(question, [&](Rational& price) { price = change(price); });
  });
}

void change_quantities(Witness& witness, const Change& change) {
  in_both(witness, [&](Question& question) {
    std::ranges::transform(question.capacities, question.capacities.begin(), change);
    if (Rational* target = target_of(question)) {
      *target = change(*target);
    }
  });
}

void set_target(Witness& witness, const Rational& value) {
  if (Rational* target = target_of(witness.truth)) {
    *target = value;
  }
}

/// Where a liar offers that same quantity in the lie, it changes there too.
void set_capacity(Witness& witness, std::size_t offer, const Rational& value) {
  Rational& capacity = witness.truth.capacities[offer];
  for (const std::size_t place : offers_in_lie(witness, owner_of(witness.truth, offer))) {
    if (witness.lie->capacities[place] == capacity) {
      witness.lie->capacities[place] = value;
      break;
    }
  }
  capacity = value;
}

std::set<Rational> distinct_bids(const Witness& witness) {
  std::set<Rational> bids;
  std::ranges::copy(bids_in(witness.truth), std::inserter(bids, bids.end()));
  if (witness.lie) {
    std::ranges::copy(bids_in(*witness.lie), std::inserter(bids, bids.end()));
  }
  return bids;
}

/// Keeps the order of the bids and their ties, and makes them 10, 20, 30, ... The range stays.
void rank_prices(Witness& witness) {
  const Range<Rational> before{witness.truth.floor, witness.truth.ceiling};
  const std::set<Rational> distinct = distinct_bids(witness);
  const std::vector<Rational> bids(distinct.begin(), distinct.end());
  change_prices(witness, [&](const Rational& price) {
    return Rational(10 * (1 + (std::ranges::lower_bound(bids, price) - bids.begin())));
  });
  witness.truth.floor = before.least;
  witness.truth.ceiling = before.most;
}

/// The same, from a floor of 0 to the first power of ten that is above them all.
void rank_prices_and_range(Witness& witness) {
  const std::size_t bids = distinct_bids(witness).size();
  rank_prices(witness);
  witness.truth.floor = 0;
  witness.truth.ceiling = power(10, 2 + decade(bids));
}

/// What becomes of the demand or the supply when bidders are dropped.
enum class Target {
  stays,
  loses_their_quantity,  ///< So that the same bidder is still at the margin.
};

/// Drops these bidders, but never one that the witness is about.
void drop_bidders(Witness& witness, const std::set<std::size_t>& dropped, Target change) {
  const Question& truth = witness.truth;
  std::vector<std::size_t> kept;
  Rational supply;
  for (std::size_t bidder = 0; bidder < bidder_count(truth); ++bidder) {
    if (!dropped.contains(bidder) || witness.lies(bidder) ||
        (witness.focus && witness.focus->bidder == bidder)) {
      kept.push_back(bidder);
    } else if (change == Target::loses_their_quantity) {
      supply += sum(offers_of(truth, bidder).in(truth.capacities));
    }
  }
  const auto renumbered = [&](std::size_t bidder) {
    return static_cast<std::size_t>(std::ranges::lower_bound(kept, bidder) - kept.begin());
  };
  if (witness.lie) {
    std::vector<std::size_t> kept_names;
    std::vector<std::size_t> names;
    for (std::size_t name = 0; name < witness.names.size(); ++name) {
      if (std::ranges::binary_search(kept, witness.names[name])) {
        kept_names.push_back(name);
        names.push_back(renumbered(witness.names[name]));
      }
    }
    witness.lie = with_bidders(*witness.lie, kept_names);
    witness.names = std::move(names);
  }
  std::ranges::transform(witness.liars, witness.liars.begin(), renumbered);
  if (witness.focus && witness.focus->bidder) {
    witness.focus->bidder = renumbered(*witness.focus->bidder);
  }
  witness.truth = with_bidders(truth, kept);
  if (Rational* target = target_of(witness.truth)) {
    *target -= supply;
  }
}

/// Takes one offer from a bidder that has others.
void drop_offer(Question& question, std::size_t offer) {
  Question rest = without_offers(question);
  for (std::size_t bidder = 0; bidder < bidder_count(question); ++bidder) {
    std::vector<std::size_t> places = offers_of(question, bidder).places();
    if (places.size() > 1) {
      std::erase(places, offer);
    }
    add_bidder(rest, question, places);
  }
  question = std::move(rest);
}

/// The liars' offers that are edited one at a time.
std::vector<std::size_t> first_false_offers(const Witness& witness) {
  std::vector<std::size_t> offers = false_offers(witness);
  offers.resize(std::min(offers.size(), most_single_edits));
  return offers;
}

/// Fewer offers, fewer names, and fewer liars.
void add_smaller_lies(const Witness& witness, std::vector<Edit>& edits) {
  const Question& truth = witness.truth;
  for (std::size_t offer = 0; offer < std::min(truth.owners.size(), most_single_edits); ++offer) {
    edits.emplace_back([offer](Witness& w) { drop_offer(w.truth, offer); });
    for (const std::size_t twin : witness.lies(truth.owners[offer]) ? first_false_offers(witness)
                                                                    : std::vector<std::size_t>{}) {
      edits.emplace_back([offer, twin](Witness& w) {
        drop_offer(w.truth, offer);
        drop_offer(*w.lie, twin);
      });
    }
  }
  for (const std::size_t offer : first_false_offers(witness)) {
    edits.emplace_back([offer](Witness& w) { drop_offer(*w.lie, offer); });
  }
  if (witness.names.size() > bidder_count(truth) + 1) {
    edits.emplace_back([](Witness& w) {
      w.names.pop_back();
      w.lie = with_bidders(*w.lie, Offers{0, w.names.size()}.places());
    });
  }
  for (const std::size_t liar :
       witness.liars.size() > 1 ? witness.liars : std::vector<std::size_t>{}) {
    edits.emplace_back([liar](Witness& w) { std::erase(w.liars, liar); });
  }
}

void add_removals(const Market& market, const Witness& witness, std::vector<Edit>& edits) {
  const std::size_t bidders = bidder_count(witness.truth);
  const auto add = [&](std::span<const std::size_t> some) {
    for (const Target change : {Target::stays, Target::loses_their_quantity}) {
      edits.emplace_back([dropped = std::set(some.begin(), some.end()), change](Witness& w) {
        drop_bidders(w, dropped, change);
      });
    }
  };
  // In a crowd, a flaw often hangs on a rank, which any run of the input order would disturb.
  if (bidders > most_single_edits) {
    std::vector<std::size_t> ranked = Offers{0, bidders}.places();
    std::ranges::stable_sort(ranked, {}, [&](std::size_t bidder) {
      const std::size_t offer = offers_of(witness.truth, bidder).first;
      return market.side(witness.truth, offer) == Side::sell ? witness.truth.bids[offer]
                                                             : -witness.truth.bids[offer];
    });
    for (std::size_t run = bidders / 2; run > 0; run /= 2) {
      add(std::span(ranked).last(run));
    }
  }
  const std::vector<std::size_t> order = Offers{0, bidders}.places();
  for (std::size_t run = bidders; run > 0; run /= 2) {
    const std::size_t runs = run == 1 ? most_single_edits : tuning::most_blocks;
    for (std::size_t first = 0; first < std::min(bidders, runs * run); first += run) {
      add(std::span(order).subspan(first, std::min(run, bidders - first)));
    }
  }
  add_smaller_lies(witness, edits);
  for (std::function<void(Question&)>& edit : market.simplifications(witness.truth)) {
    edits.emplace_back([edit = std::move(edit)](Witness& w) { in_both(w, edit); });
  }
}

void add_wholesale_edits(const Witness& witness, std::vector<Edit>& edits) {
  const auto times = [](const Rational& factor) {
    return [factor](const Rational& value) { return value * factor; };
  };
  edits.emplace_back(rank_prices_and_range);
  edits.emplace_back(rank_prices);
  edits.emplace_back([](Witness& w) { w.truth.floor = 0; });
  for (std::uint32_t seed = 1; seed <= tuning::simple_seeds && witness.truth.seed; ++seed) {
    edits.emplace_back([seed](Witness& w) { w.truth.seed = seed; });
  }
  // To a ceiling of 100 and a quantity of 1, or as near as a power of ten brings them.
  const Rational price = price_scale(witness.truth);
  for (const Rational& factor : {100 / price, power(10, 2 - decade(price))}) {
    edits.emplace_back([change = times(factor)](Witness& w) { change_prices(w, change); });
  }
  const Rational quantity = quantity_scale(witness.truth);
  for (const Rational& factor : {1 / quantity, power(10, -decade(quantity))}) {
    edits.emplace_back([change = times(factor)](Witness& w) { change_quantities(w, change); });
  }
  // Equal capacities, with one winner, a split margin, half the bidders winning, or all of them.
  const std::size_t offers = witness.truth.bids.size();
  for (const auto& [capacity, target] : {std::pair<Rational, Rational>{1, 1},
                                         {reference::fraction(3, 5), 1},
                                         {2, 1},
                                         {1, offers / 2},
                                         {2, offers - 1},
                                         {1, offers}}) {
    edits.emplace_back([capacity = capacity, target = target](Witness& w) {
      change_quantities(w, [&](const Rational&) { return capacity; });
      set_target(w, target);
    });
  }
  for (const int digits : tuning::wholesale_digits) {
    const Change change = [digits](const Rational& value) { return rounded(value, digits); };
    edits.emplace_back([change](Witness& w) { change_prices(w, change); });
    edits.emplace_back([change](Witness& w) { change_quantities(w, change); });
  }
}

/// Values that are easier to read than `value`: the usual ones, and its own roundings.
std::vector<Rational> simpler_than(const Rational& value, std::vector<Rational> candidates) {
  for (const int digits : tuning::single_digits) {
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
  const Question& truth = witness.truth;
  const std::vector<Rational> prices(tuning::simple_prices.begin(), tuning::simple_prices.end());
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
  const auto vary = [&](const Rational& value, const std::vector<Rational>& usual,
                        const std::function<void(Witness&, const Rational&)>& set) {
    for (const Rational& to : simpler_than(value, usual)) {
      edits.emplace_back([set, to](Witness& w) { set(w, to); });
    }
  };
  edits.emplace_back([](Witness& w) { w.truth.ceiling = 100; });
  edits.emplace_back([](Witness& w) { set_target(w, 1); });
  vary(truth.ceiling, {}, [](Witness& w, const Rational& to) { w.truth.ceiling = to; });
  for (const Field& field : *truth.fields) {
    if (field.holds<OneNumber>() && field.size_in(truth) > 0) {
      vary(*field.as<OneNumber>(truth), field.unit == Unit::money ? prices : quantities,
           [&field](Witness& w, const Rational& to) { field.as<OneNumber>(w.truth) = to; });
    }
  }
  for (const std::size_t at : first_false_offers(witness)) {
    vary(witness.lie->bids[at], prices,
         [at](Witness& w, const Rational& to) { w.lie->bids[at] = to; });
    if (at < truth.bids.size()) {
      edits.emplace_back([at](Witness& w) { w.lie->bids[at] = w.truth.bids[at]; });
    }
    vary(witness.lie->capacities[at], quantities,
         [at](Witness& w, const Rational& to) { w.lie->capacities[at] = to; });
  }
  for (std::size_t at = 0; at < std::min(truth.bids.size(), most_single_edits); ++at) {
    vary(truth.bids[at], prices, [at](Witness& w, const Rational& to) { w.truth.bids[at] = to; });
    vary(truth.capacities[at], quantities,
         [at](Witness& w, const Rational& to) { set_capacity(w, at, to); });
  }
}

}  // namespace

rc::Shrinkable<Witness> shrinkable(const Market& market, Witness witness,
                                   std::function<bool(const Witness&)> allowed,
                                   std::function<bool()> has_time) {
  auto simpler = [&market, allowed = std::move(allowed),
                  has_time = std::move(has_time)](const Witness& from) {
    // Dropping bidders comes first while there are few. With many it is costly, and often fails.
    const bool few = from.truth.bids.size() <= most_single_edits;
    std::vector<Edit> edits;
    if (!few) {
      add_wholesale_edits(from, edits);
    }
    add_removals(market, from, edits);
    if (few) {
      add_wholesale_edits(from, edits);
    }
    add_single_edits(from, edits);
    const auto apply = [&market, from](const Edit& edit) {
      Witness edited = from;
      edit(edited);
      in_both(edited, [&](Question& question) { market.settle(question); });
      if (edited.lie) {
        edited.lie = consistent_lie(edited);
      }
      return edited;
    };
    const auto is_progress = [allowed, limit = complexity(from)](const Witness& edited) {
      return complexity(edited) < limit && allowed(edited);
    };
    auto in_time = rc::seq::takeWhile(rc::seq::fromContainer(std::move(edits)),
                                      [has_time](const Edit&) { return !has_time || has_time(); });
    return rc::seq::filter(rc::seq::map(std::move(in_time), apply), is_progress);
  };
  return rc::shrinkable::shrinkRecur(std::move(witness), simpler);
}

}  // namespace tducb::checker
