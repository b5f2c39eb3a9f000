// The sweeps of a case: whose prices move, in which order, and how finely.
#include <algorithm>
#include <cmath>
#include <list>

#include "basics/numbers.hpp"
#include "search/asking/case.hpp"
#include "search/asking/sweep.hpp"
#include "search/chance/chance.hpp"
#include "search/chance/variation.hpp"

namespace tducb::checker {

/// First a few prices for each chosen bidder, since most flaws show there, and a slow subject may
/// get no further. Then the whole range, for as many bidders as the auction's size allows.
void Case::sweep_prices(std::uint64_t draws) {
  const std::size_t bidders = bidder_count(truth);
  const bool is_engine = setup.subject.traits().steps_at_rivals;
  const bool is_brief = effort_.is_brief || found_.coarse || draws > 1;
  // How many of the chosen bidders get a full sweep, and how many get any.
  std::size_t in_full = bidders <= effort_.most_swept ? bidders : tuning::few_swept;
  if (is_brief || bidders >= tuning::crowd) {
    in_full = 1;
  }
  const std::size_t at_all = is_brief ? tuning::few_swept : effort_.most_swept;
  const std::size_t swept = std::min(chosen_.size(), is_engine ? in_full : at_all);
  const Look look = draws > 1 || setup.behaviour.depth == 0 ? Look::evidence : Look::second_opinion;

  std::list<std::pair<std::size_t, Sweeper>> sweepers;
  for (std::size_t place = 0; place < swept; ++place) {
    const Offers own = offers_of(truth, chosen_[place]);
    const std::size_t steps = std::min(own.count, tuning::most_steps_swept);
    const std::size_t start = own.count > steps ? draw.below(own.count - steps + 1) : 0;
    for (std::size_t step = start; step < start + steps; ++step) {
      Sweeper& sweeper =
          sweepers.emplace_back(place, Sweeper(setup, truth, allowance, own.first + step, draws))
              .second;
      if (draws == 1) {
        sweeper.know(truth.bids[own.first + step], answer_);
      }
      if (!is_engine) {
        sweeper.coarse(draw);
        if (draws == 1 && look == Look::evidence) {
          check_sweep(sweeper, Look::early);
        }
      }
    }
  }
  for (auto& [place, sweeper] : sweepers) {
    if (place < in_full) {
      sweeper.fine(draw, probes_for(sweeper, chosen_[place], look));
    }
    check_sweep(sweeper, look);
  }
}

std::size_t Case::probes_for(const Sweeper& sweeper, std::size_t bidder, Look look) const {
  if (setup.subject.traits().steps_at_rivals && effort_.is_light &&
      bidder_count(truth) >= tuning::crowd) {
    return tuning::probes_for_each_rival;
  }
  if (sweeper.draws() > 1) {
    return tuning::brief_mean_probes;
  }
  if (effort_.is_brief || found_.coarse || look == Look::second_opinion) {
    return tuning::brief_probes;
  }
  return sweeper.usual_budget() /
         std::min(offers_of(truth, bidder).count, tuning::most_steps_swept);
}

void Case::check_sweep(const Sweeper& sweeper, Look look) {
  Sweep sweep = sweeper.result();
  sweep.is_evidence = look == Look::evidence;
  std::vector<const Law*> laws;
  std::ranges::copy_if(laws_, std::back_inserter(laws),
                       [](const Law* law) { return law->on_sweep != nullptr; });
  if (look != Look::early) {
    found_.queries += sweeper.queries();
    for (const Probe& probe : sweep.probes) {
      found_.questions.push_back(
          fingerprint_.with_bid(sweep.offer, truth.bids[sweep.offer], sweep.price(probe)));
      found_.traded = found_.traded || probe.share > allowance.share;
    }
    if (bidder_count(truth) <= tuning::small_auction) {
      for (const Rational& price : sweeper.thresholds()) {
        found_.on_thresholds.push_back(sweep.at(price));
      }
    }
    for (const auto& [price, lapse] : sweeper.lapses()) {
      note_lapse(*lapse, sweeper.draws(), [&, &at = price] { return sweep.at(at); });
    }
    check_lapses(sweeper, sweep);
    if (!sweep.declined.empty()) {
      note_refusal(sweep.at(sweep.declined.front()));
    }
  }
  if (sweep.is_evidence && sweep.probes.size() > 1) {
    count_sweep(laws, sweeper.has_moved());
  }
  if (sweep.is_evidence && sweeper.draws() > 1 && !has_tiny_stake(setup, allowance)) {
    found_.chance.draws += sweeper.queries();
    found_.chance.variance += sweeper.variance() * static_cast<double>(sweeper.queries());
    found_.chance.deepest = std::max(found_.chance.deepest, sweeper.draws());
  }
  // Among noisy means, some lie always looks good. In a crowd, it is too dear to follow up each.
  if (sweeper.draws() > 1 && truth.bids.size() >= tuning::crowd) {
    noise_ = tuning::crowd_score *
             std::sqrt(2 * sweeper.variance() / static_cast<double>(sweeper.draws()));
  }
  for (const Law* law : laws) {
    law->on_sweep(*this, *law, sweep);
  }
  noise_ = 0;
}

/// A request that gets no answer is compared with nothing. But where a whole band of one bidder's
/// prices gets none, a bidder with such a price may do better by naming another.
void Case::check_lapses(const Sweeper& sweeper, const Sweep& sweep) {
  const auto law = std::ranges::find_if(
      laws_, [](const Law* one) { return one->is_gain && one->on_sweep != nullptr; });
  if (sweeper.lapses().empty() || sweeper.draws() > 1 || law == laws_.end() ||
      truth.bids.size() > tuning::small_auction) {
    return;
  }
  // A tie or an end of the range is a single price, which a careless subject may well fail on.
  const Rational beside = 2 * price_step_of(truth, setup.plan.prices);
  const auto is_near = [&](const Rational& a, const Rational& b) {
    return setup.plan.prices == Prices::whole ? a == b : abs(a - b) <= beside;
  };
  std::optional<std::pair<Rational, const Probe*>> best;
  Rational largest = allowance.gain + 2 * allowance.payment;
  for (const auto& [price, lapse] : sweeper.lapses()) {
    const auto is_special = [&, &at = price](const Rational& other) {
      return &other != &truth.bids[sweep.offer] && is_near(at, other);
    };
    if (is_special(truth.floor) || is_special(truth.ceiling) ||
        std::ranges::any_of(truth.bids, is_special)) {
      continue;
    }
    const Rational cost = sweep.side == Side::sell ? price : -price;
    for (const Probe& probe : sweep.probes) {
      if (Rational utility = probe.payment - cost * probe.share; utility > largest) {
        largest = std::move(utility);
        best = {cost, &probe};
      }
    }
  }
  if (best) {
    listener_.pays_for_an_answer(**law, sweep.witness({best->first}, *best->second));
  }
}

void Case::sweep_for_ranking() {
  for (std::size_t bidder = 0; bidder < bidder_count(truth); ++bidder) {
    found_.gains.push_back({.place = bidder});
  }
  for (std::size_t offer = 0; offer < truth.bids.size(); ++offer) {
    found_.bidders_swept = owner_of(truth, offer);
    const std::uint64_t draws = setup.averages() ? tuning::ranking_draws : 1;
    Sweeper sweeper(setup, truth, allowance, offer, draws);
    if (draws == 1) {
      sweeper.know(truth.bids[offer], answer_);
    }
    sweeper.best_lie(draw, draws == 1 ? tuning::ranking_probes : tuning::ranking_mean_probes);
    // A small auction can afford the search for flaws at other true prices as well.
    if (draws == 1 && truth.bids.size() <= tuning::small_auction && !found_.coarse) {
      sweeper.fine(draw, tuning::ranking_and_search_probes);
    }
    check_sweep(sweeper, Look::evidence);
  }
  found_.bidders_swept = bidder_count(truth);
}

void Case::rank(const Law& law, const Witness& lie, const Rational& gain) {
  if (found_.gains.empty() || gain <= found_.gains[lie.liars.front()].gain) {
    return;
  }
  Gain& best = found_.gains[lie.liars.front()];
  Rational earned = gain;
  // The best of several noisy means is too high, so it is measured again.
  if (setup.averages()) {
    const Estimate again =
        estimate(setup, law, lie, tuning::first_ranking_draws, tuning::most_ranking_draws, draw);
    earned =
        again.is_promising ? approximately(again.mean * reference::to_double(again.unit), 2) : 0;
  }
  if (earned > best.gain) {
    best.gain = earned;
    const std::span<const Rational> bids = offers_of(*lie.lie, best.place).in(lie.lie->bids);
    best.bids.assign(bids.begin(), bids.end());
  }
}

}  // namespace tducb::checker
