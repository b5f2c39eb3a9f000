// Lies about prices alone, by one bidder with several offers or by a few bidders together.
#include <algorithm>
#include <set>

#include "basics/numbers.hpp"
#include "lies/lies.hpp"
#include "search/asking/sweep.hpp"

namespace tducb::checker {
namespace {

using Repricing = std::function<Rational(std::size_t step, const Rational& price)>;

void reprice(const Case& examined, Witness& witness, std::size_t bidder, const Repricing& to) {
  const Offers own = offers_of(witness.truth, bidder);
  for (std::size_t step = 0; step < own.count; ++step) {
    witness.lie->bids[own.first + step] =
        as_price(examined, to(step, witness.truth.bids[own.first + step]));
  }
  sort_offers(examined.setup.market, *witness.lie, bidder);
}

/// The prices that did best one at a time, together: the two that gained most, then three, and so
/// on.
std::vector<Witness> best_prices_together(const Case& examined, std::size_t bidder) {
  const Offers own = offers_of(examined.truth, bidder);
  std::vector<std::size_t> gainful = own.places();
  std::erase_if(gainful, [&](std::size_t offer) { return !examined.best_prices.contains(offer); });
  std::ranges::stable_sort(gainful, std::greater<>(),
                           [&](std::size_t offer) { return examined.best_prices.at(offer).first; });
  std::vector<Rational> prices = examined.truth.bids;
  std::vector<Witness> lies;
  for (const std::size_t offer : gainful) {
    prices[offer] = examined.best_prices.at(offer).second;
    if (offer != gainful.front()) {
      reprice(examined, lies.emplace_back(lie_of(examined.truth, {bidder})), bidder,
              [&](std::size_t step, const Rational&) { return prices[own.first + step]; });
    }
  }
  return lies;
}

/// Whether a liar makes its true offers, in any order and at any prices.
bool offers_its_true_goods(const Witness& witness, std::size_t liar) {
  const std::vector<std::size_t> true_offers = offers_of(witness.truth, liar).places();
  std::vector<std::size_t> unmatched = offers_of(*witness.lie, liar).places();
  for (const std::size_t offer : true_offers) {
    const auto twin = std::ranges::find_if(unmatched, [&](std::size_t other) {
      return offers_same_goods(witness.truth, offer, *witness.lie, other);
    });
    if (twin == unmatched.end()) {
      return false;
    }
    unmatched.erase(twin);
  }
  return unmatched.empty();
}

/// Most often a winner, with someone whose bid may set its price.
std::vector<std::size_t> draw_group(const Case& examined) {
  Draw& draw = examined.draw;
  const Question& truth = examined.truth;
  const std::size_t bidders = bidder_count(truth);
  const auto price = [&](std::size_t bidder) { return truth.bids[offers_of(truth, bidder).first]; };
  std::vector<std::size_t> by_price = Offers{0, bidders}.places();
  std::ranges::stable_sort(by_price, {}, price);
  std::vector<std::size_t> margin;  // Those next to someone who fares otherwise.
  for (std::size_t place = 1; place < bidders; ++place) {
    if (examined.wins(by_price[place]) != examined.wins(by_price[place - 1])) {
      margin.insert(margin.end(), {by_price[place - 1], by_price[place]});
    }
  }
  std::set<std::size_t> group{draw.among(examined.chosen())};
  for (const std::size_t size = bidders > 2 && draw.percent(tuning::group_of_three) ? 3 : 2;
       group.size() < size;) {
    group.insert(!margin.empty() && draw.percent(tuning::partner_at_margin) ? draw.among(margin)
                                                                            : draw.below(bidders));
  }
  return {group.begin(), group.end()};
}

}  // namespace

void sort_offers(const Market& market, Question& question, std::size_t bidder) {
  const Offers own = offers_of(question, bidder);
  const bool sells = market.side(question, own.first) == Side::sell;
  std::vector<std::size_t> order = own.places();
  std::ranges::stable_sort(order, [&](std::size_t a, std::size_t b) {
    return sells ? question.bids[a] < question.bids[b] : question.bids[a] > question.bids[b];
  });
  // Fields that we do not know could not be put in the new order. Such a lie stays invalid.
  if (std::ranges::is_sorted(order) || !question.others.empty() || market.about().is_additive) {
    return;
  }
  Question sorted = without_offers(question);
  for (std::size_t other = 0; other < bidder_count(question); ++other) {
    add_bidder(sorted, question, other == bidder ? order : offers_of(question, other).places());
  }
  question = std::move(sorted);
}

Rational as_price(const Case& examined, const Rational& near) {
  const bool whole = examined.setup.plan.prices == Prices::whole;
  return std::clamp(whole ? whole_part(near) : near, examined.truth.floor, examined.truth.ceiling);
}

Rational some_price(const Case& examined) {
  Draw& draw = examined.draw;
  const Question& truth = examined.truth;
  const int roll = draw.between(1, 100);
  if (roll <= 2 * tuning::price_at_each_end) {
    return roll <= tuning::price_at_each_end ? truth.floor : truth.ceiling;
  }
  if (roll <= 2 * tuning::price_at_each_end + tuning::price_near_rival) {
    const Rational& rival = draw.among(truth.bids);
    return as_price(examined,
                    rival + draw.between(-1, 1) * price_step_of(truth, examined.setup.plan.prices));
  }
  return as_price(examined,
                  rounded(truth.floor + (truth.ceiling - truth.floor) * draw.part(1000), 4));
}

std::vector<Witness> several_prices(const Case& examined, std::size_t bidder) {
  const Question& truth = examined.truth;
  const std::span<const Rational> prices = offers_of(truth, bidder).in(truth.bids);
  Draw& draw = examined.draw;
  std::vector<Witness> lies = best_prices_together(examined, bidder);
  const auto add = [&](const Repricing& to) {
    reprice(examined, lies.emplace_back(lie_of(truth, {bidder})), bidder, to);
  };
  for (const int percent : tuning::price_scalings) {
    add([&](std::size_t, const Rational& price) {
      return rounded(price * percent / 100, tuning::chosen_price_digits);
    });
  }
  for (const Rational& level : {prices.front(), prices.back(), truth.floor, truth.ceiling,
                                some_price(examined), some_price(examined)}) {
    add([&](std::size_t, const Rational&) { return level; });
  }
  add([&](std::size_t step, const Rational&) { return prices[prices.size() - 1 - step]; });
  for (int round = 0; round < tuning::repricing_rounds; ++round) {
    const std::size_t one = draw.below(prices.size());
    const std::size_t two = draw.below(prices.size());
    const Rational level = some_price(examined);
    add([&](std::size_t step, const Rational& price) {
      return step == one ? prices[two] : step == two ? prices[one] : price;
    });
    add([&](std::size_t step, const Rational& price) { return step == one ? level : price; });
    add([&](std::size_t step, const Rational& price) { return step == one ? price : level; });
    add([&](std::size_t, const Rational&) { return some_price(examined); });
  }
  return lies;
}

bool changes_only_prices(const Market& /*market*/, const Witness& witness) {
  return !witness.truth.run &&
         std::ranges::equal(witness.names, Offers{0, bidder_count(witness.truth)}.places()) &&
         std::ranges::all_of(
             witness.liars, [&](std::size_t liar) { return offers_its_true_goods(witness, liar); });
}

std::vector<Witness> coalitions(const Case& examined) {
  const Question& truth = examined.truth;
  Draw& draw = examined.draw;
  std::vector<Witness> lies;
  const std::size_t groups =
      bidder_count(truth) < 2 ? 0
                              : std::clamp<std::size_t>(tuning::coalition_work / truth.bids.size(),
                                                        1, tuning::most_groups);
  for (std::size_t count = 0; count < groups; ++count) {
    const std::vector<std::size_t> group = draw_group(examined);
    const Rational width = truth.ceiling - truth.floor;
    for (int round = 0; round < tuning::coalition_lies; ++round) {
      Witness& witness = lies.emplace_back(lie_of(truth, group));
      // They may all move as one, which is how a ring raises a price and keeps its places.
      const std::optional<Rational> shift =
          round < tuning::shifted_lies
              ? std::optional(width * draw.between(-tuning::largest_shift, tuning::largest_shift) /
                              50)
              : std::nullopt;
      for (const std::size_t member : group) {
        const bool stays = !shift && draw.percent(tuning::member_stays_truthful);
        const Rational level = some_price(examined);
        reprice(examined, witness, member, [&](std::size_t, const Rational& price) {
          return stays ? price : shift ? price + *shift : level;
        });
      }
    }
  }
  return lies;
}

bool is_coalition(const Market& market, const Witness& witness) {
  return witness.liars.size() >= 2 && witness.liars.size() <= 3 &&
         changes_only_prices(market, witness);
}

}  // namespace tducb::checker
