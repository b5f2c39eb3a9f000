// The sweeps of a case: whose prices move, in which order, and how finely.
#include <algorithm>
#include <cmath>
#include <list>

#include "basics/numbers.hpp"
#include "search/case.hpp"
#include "search/chance.hpp"
#include "search/sweep.hpp"
#include "search/variation.hpp"

namespace tducb::checker {
namespace {

constexpr std::size_t crowd = 25;

}  // namespace

/// First a few prices for each chosen bidder, since most flaws show there, and a slow subject may
/// get no further. Then the whole range, for as many bidders as the auction's size allows.
void Case::sweep_prices(std::uint64_t draws) {
  constexpr std::size_t most_offers = 3;
  const std::size_t bidders = bidder_count(truth);
  const bool is_engine = setup.subject.traits().steps_at_rivals;
  const bool is_brief = found_.coarse || draws > 1;
  const std::size_t in_full = is_brief || bidders >= crowd    ? 1
                              : bidders <= effort_.most_swept ? bidders
                                                              : 2;
  const std::size_t in_all = std::min(chosen_.size(), is_engine  ? in_full
                                                      : is_brief ? 2
                                                                 : effort_.most_swept);
  // Where means are taken, single answers are a second opinion, and no evidence of their own.
  const bool counts = draws > 1 || setup.behaviour.depth == 0;

  std::list<std::pair<std::size_t, Sweeper>> sweepers;
  for (std::size_t place = 0; place < in_all; ++place) {
    const Offers own = offers_of(truth, chosen_[place]);
    const std::size_t start = own.count > most_offers ? draw.below(own.count - most_offers + 1) : 0;
    for (std::size_t step = start; step < std::min(own.count, start + most_offers); ++step) {
      Sweeper& sweeper =
          sweepers.emplace_back(place, Sweeper(setup, truth, allowance, own.first + step, draws))
              .second;
      if (draws == 1) {
        sweeper.know(truth.bids[own.first + step], answer_);
      }
      if (!is_engine) {
        sweeper.coarse(draw);
        if (draws == 1 && counts) {
          check_sweep(sweeper, false, false);
        }
      }
    }
  }
  for (auto& [place, sweeper] : sweepers) {
    if (place < in_full) {
      const std::size_t offers = offers_of(truth, chosen_[place]).count;
      std::size_t budget = sweeper.usual_budget() / std::min(offers, most_offers);
      if (is_engine && effort_.is_light && bidders >= crowd) {
        budget = 4;
      } else if (is_brief || !counts) {
        budget = draws > 1 ? 8 : 16;
      }
      sweeper.fine(draw, budget);
    }
    check_sweep(sweeper, true, counts);
  }
}

void Case::check_sweep(const Sweeper& sweeper, bool is_finished, bool counts) {
  Sweep sweep = sweeper.result();
  sweep.is_evidence = is_finished && counts;
  std::vector<const Law*> laws;
  std::ranges::copy_if(laws_, std::back_inserter(laws),
                       [](const Law* law) { return law->on_sweep != nullptr; });
  if (is_finished) {
    found_.queries += sweeper.queries();
    for (const Probe& probe : sweep.probes) {
      found_.questions.push_back(
          fingerprint_.with_bid(sweep.offer, truth.bids[sweep.offer], sweep.price(probe)));
      found_.traded = found_.traded || probe.share > allowance.share;
    }
    for (const Rational& price : sweeper.thresholds()) {
      found_.on_thresholds.push_back(sweep.at(price));
    }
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
  if (sweeper.draws() > 1 && truth.bids.size() >= crowd) {
    noise_ = 3.5 * std::sqrt(2 * sweeper.variance() / static_cast<double>(sweeper.draws()));
  }
  for (const Law* law : laws) {
    law->on_sweep(*this, *law, sweep);
  }
  noise_ = 0;
}

void Case::sweep_for_ranking() {
  for (std::size_t bidder = 0; bidder < bidder_count(truth); ++bidder) {
    found_.gains.push_back({.place = bidder});
  }
  for (std::size_t offer = 0; offer < truth.bids.size(); ++offer) {
    const std::uint64_t draws = setup.averages() ? 32 : 1;
    Sweeper sweeper(setup, truth, allowance, offer, draws);
    if (draws == 1) {
      sweeper.know(truth.bids[offer], answer_);
    }
    sweeper.best_lie(draw, draws == 1 ? 80 : 16);
    // A small auction can afford the search for flaws at other true prices as well.
    if (draws == 1 && truth.bids.size() <= 12 && !found_.coarse) {
      sweeper.fine(draw, 120);
    }
    check_sweep(sweeper, true, true);
  }
}

void Case::rank(const Law& law, const Witness& lie, const Rational& gain) {
  if (found_.gains.empty() || gain <= found_.gains[lie.liars.front()].gain) {
    return;
  }
  Gain& best = found_.gains[lie.liars.front()];
  Rational earned = gain;
  // The best of several noisy means is too high, so it is measured again.
  if (setup.averages()) {
    const Estimate again = estimate(setup, law, lie, 64, 4096, draw);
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
