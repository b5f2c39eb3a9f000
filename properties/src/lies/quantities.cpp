// Lies about what a bidder has or wants: it offers less, or it appears under several names.
#include <algorithm>

#include "basics/numbers.hpp"
#include "lies/lies.hpp"

namespace tducb::checker {
namespace {

using reference::fraction;

/// A part of `whole`, in the plan's kind of number.
Rational some_part(const Case& examined, const Rational& whole, const Rational& part) {
  const Rational amount = whole * part;
  return examined.setup.plan.quantities == Quantities::any
             ? rounded(amount, 3, reference::Rounding::down)
             : whole_part(amount);
}

/// Most often part of a true bundle, or a little more than it.
std::vector<std::size_t> some_bundle(const Case& examined, const std::vector<std::size_t>& wanted) {
  Draw& draw = examined.draw;
  const tuning::SetChances& chances = draw.among(tuning::set_chances);
  std::vector<std::size_t> bundle;
  for (std::size_t item = 0; item < examined.truth.items; ++item) {
    if (draw.percent(std::ranges::count(wanted, item) > 0 ? chances.true_item
                                                          : chances.other_item)) {
      bundle.push_back(item);
    }
  }
  return bundle.empty() ? std::vector{draw.among(wanted)} : bundle;
}

/// The bidder keeps the first list of offers under its own name. Each other list gets a new name.
Witness split(const Question& truth, std::size_t bidder,
              const std::vector<std::vector<std::size_t>>& offers) {
  Witness witness = lie_of(truth, {bidder});
  witness.lie = without_offers(truth);
  for (std::size_t other = 0; other < bidder_count(truth); ++other) {
    add_bidder(*witness.lie, truth,
               other == bidder ? offers.front() : offers_of(truth, other).places());
  }
  for (std::size_t name = 1; name < offers.size(); ++name) {
    add_bidder(*witness.lie, truth, offers[name]);
    witness.names.push_back(bidder);
  }
  return witness;
}

void share_out_bundles(const Case& examined, Witness& witness, std::size_t source) {
  Draw& draw = examined.draw;
  const std::vector<std::size_t>& wanted = examined.truth.bundles[source];
  const std::vector<std::size_t> offers = offers_in_lie(witness, witness.liars.front());
  const bool divides = wanted.size() >= offers.size() && draw.percent(tuning::names_divide_set);
  for (const std::size_t offer : offers) {
    witness.lie->bundles[offer] =
        divides ? std::vector<std::size_t>{} : some_bundle(examined, wanted);
  }
  const std::size_t start = draw.below(offers.size());
  for (std::size_t place = 0; divides && place < wanted.size(); ++place) {
    const std::size_t name =
        place < offers.size() ? (start + place) % offers.size() : draw.below(offers.size());
    witness.lie->bundles[offers[name]].push_back(wanted[place]);
  }
}

void share_out_quantity(const Case& examined, Witness& witness, std::size_t source) {
  const std::vector<std::size_t> offers = offers_in_lie(witness, witness.liars.front());
  const Rational& won = examined.answer().allocation[source];
  Rational rest = examined.truth.capacities[source];
  for (const std::size_t offer : std::span(offers).first(offers.size() - 1)) {
    const Rational& base =
        won > 0 && examined.draw.percent(tuning::split_what_was_won) ? std::min(won, rest) : rest;
    rest -= witness.lie->capacities[offer] =
        some_part(examined, base, fraction(examined.draw.between(1, 9), 10));
  }
  witness.lie->capacities[offers.back()] = rest;
}

std::vector<Witness> names_over_jobs(const Case& examined, std::size_t worker) {
  const std::uint64_t jobs = examined.truth.run->jobs;
  std::vector<Witness> lies{split(examined.truth, worker, {{worker}, {worker}})};
  // It changes its name halfway, or late, when most has been learnt about it.
  for (const std::uint64_t last : {jobs / 2, jobs * 9 / 10}) {
    Question& lie = *lies.emplace_back(split(examined.truth, worker, {{worker}, {worker}})).lie;
    lie.scripts[worker].present.last = last;
    lie.scripts.back().present = {last + 1, jobs};
  }
  return lies;
}

}  // namespace

std::vector<Witness> withheld_offers(const Case& examined, std::size_t bidder) {
  const Question& truth = examined.truth;
  const std::vector<std::size_t> own = offers_of(truth, bidder).places();
  std::vector<Witness> lies;
  const auto lie = [&]() -> Question& { return *lies.emplace_back(lie_of(truth, {bidder})).lie; };
  for (const std::size_t offer :
       std::span(own).first(std::min(own.size(), tuning::most_offers_withheld))) {
    if (own.size() > 1 && truth.others.empty()) {
      std::vector<std::size_t> rest = own;
      std::erase(rest, offer);
      lies.push_back(split(truth, bidder, {rest}));
      lies.push_back(split(truth, bidder, {{offer}}));
    }
    for (int round = 0; round < tuning::other_sets && !truth.bundles.empty(); ++round) {
      lie().bundles[offer] = some_bundle(examined, truth.bundles[offer]);
    }
    if (!truth.bundles.empty()) {
      continue;
    }
    const Rational& won = examined.answer().allocation[offer];
    for (const Rational* base : {&truth.capacities[offer], &won}) {
      std::vector parts(tuning::kept_parts.begin(), tuning::kept_parts.end());
      parts.push_back(examined.draw.between(1, 99));
      for (const int percent : parts) {
        lie().capacities[offer] = some_part(examined, *base, fraction(percent, 100));
      }
      lie().capacities[offer] = *base - 1;
    }
  }
  return lies;
}

bool is_withholding(const Market& market, const Witness& witness) {
  const Question& truth = witness.truth;
  const Question& lie = *witness.lie;
  if (witness.liars.size() != 1 ||
      !std::ranges::equal(witness.names, Offers{0, bidder_count(truth)}.places())) {
    return false;
  }
  // Both lists are in order of price, so each false offer takes the first true one that can back
  // it.
  const Offers own = offers_of(truth, witness.liars.front());
  std::size_t backing = own.first;
  for (const std::size_t offer : offers_in_lie(witness, witness.liars.front())) {
    while (backing < own.end() && (truth.bids[backing] != lie.bids[offer] ||
                                   truth.capacities[backing] < lie.capacities[offer])) {
      ++backing;
    }
    if (backing == own.end() || market.side(truth, backing) != market.side(lie, offer)) {
      return false;
    }
    ++backing;
  }
  return true;
}

std::vector<Witness> other_names(const Case& examined, std::size_t bidder) {
  const Question& truth = examined.truth;
  if (truth.run) {
    return names_over_jobs(examined, bidder);
  }
  Draw& draw = examined.draw;
  const std::vector<std::size_t> own = offers_of(truth, bidder).places();
  std::vector<Witness> lies;
  for (int round = 0; round < tuning::false_name_lies && truth.others.empty(); ++round) {
    const std::size_t names = draw.percent(tuning::two_names) ? 2 : 3;
    if (own.size() >= names && draw.coin()) {
      std::vector<std::vector<std::size_t>> dealt(names);
      for (std::size_t step = 0; step < own.size(); ++step) {
        dealt[step < names ? step : draw.below(names)].push_back(own[step]);
      }
      lies.push_back(split(truth, bidder, dealt));
    } else {
      const std::size_t source = draw.among(own);
      lies.push_back(split(truth, bidder, std::vector(names, std::vector{source})));
      (truth.bundles.empty() ? share_out_quantity : share_out_bundles)(examined, lies.back(),
                                                                       source);
    }

    const Rational level = some_price(examined);
    for (const std::size_t offer : round < tuning::lies_at_true_price
                                       ? std::vector<std::size_t>{}
                                       : offers_in_lie(lies.back(), bidder)) {
      Rational& bid = lies.back().lie->bids[offer];
      if (round < tuning::lies_at_true_price + tuning::lies_at_one_price) {
        bid = level;
      } else if (!draw.percent(tuning::name_keeps_price)) {
        bid = some_price(examined);
      }
    }
  }
  return lies;
}

bool uses_false_names(const Market& market, const Witness& witness) {
  const Question& truth = witness.truth;
  const Question& lie = *witness.lie;
  if (witness.liars.size() != 1) {
    return false;
  }
  const Offers own = offers_of(truth, witness.liars.front());
  const std::vector<std::size_t> offers = offers_in_lie(witness, witness.liars.front());
  const auto names = std::ranges::count(witness.names, witness.liars.front());
  Rational offered;
  for (const std::size_t offer : offers) {
    offered += lie.capacities[offer];
    if (market.side(lie, offer) != market.side(truth, own.first)) {
      return false;
    }
    if (truth.run) {
      Script same = truth.scripts[own.first];
      same.present = lie.scripts[offer].present;
      if (same != lie.scripts[offer] || lie.bids[offer] != truth.bids[own.first]) {
        return false;
      }
    }
  }
  return names >= 2 && names <= 3 &&
         (truth.run || !truth.bundles.empty() || offered <= sum(own.in(truth.capacities)));
}

}  // namespace tducb::checker
