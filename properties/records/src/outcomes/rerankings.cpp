#include "outcomes/rerankings.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "outcomes/leeway.hpp"

namespace tducb::checker {
namespace {

/// Doubles tell bids apart that differ by this part of their size, with three digits to spare.
constexpr int nudge_decade = -12;

constexpr std::size_t most_first_losers = 8;

using Tie = std::vector<std::size_t>;  // Offers, the one that fared best first.

/// What a market may rank its offers by.
enum class Rank { bid, weighted_bid };

enum class Best { first, last, as_given };

class Reranker {
 public:
  Reranker(const Market& market, const Variant& asked, const Answer& wanted)
      : market_(market),
        asked_(asked),
        question_(asked.question),
        shares_(picked(wanted.allocation, asked.origins)),
        payments_(picked(wanted.payments, asked.origins)) {}

  /// Offers of one side that rank alike, if they are not all one bidder's.
  [[nodiscard]] std::vector<Tie> ties(Rank rank) const {
    std::map<std::pair<Side, Rational>, Tie> alike;
    for (std::size_t offer = 0; offer < question_.bids.size(); ++offer) {
      Rational key = question_.bids[offer];
      if (rank == Rank::weighted_bid && question_.weights[offer].is_zero()) {
        continue;
      }
      // A buyer with a budget goes by cost for worth, and a seller of clicks by bid times quality.
      if (rank == Rank::weighted_bid) {
        key = question_.budget ? key / question_.weights[offer] : key * question_.weights[offer];
      }
      alike[{market_.side(question_, offer), std::move(key)}].push_back(offer);
    }
    std::vector<Tie> found;
    for (auto& [key, tie] : alike) {
      if (owner_of(question_, tie.front()) != owner_of(question_, tie.back())) {
        found.push_back(std::move(tie));
      }
    }
    // Only so many orders are tried, so the ties nearest the best price come first.
    if (market_.about().side == Side::buy) {
      std::ranges::reverse(found);
    }
    return found;
  }

  /// By the part of its capacity that each got. Among equals, a better rank may have cost more or
  /// less, so `sign` says which to take.
  [[nodiscard]] std::vector<Tie> as_recorded(std::vector<Tie> ties, int sign) const {
    const auto standing = [&](std::size_t offer) {
      const Rational& share = shares_[offer];
      const Rational& capacity = question_.capacities[offer];
      return std::pair(capacity.is_zero() ? 0 : share / capacity,
                       share.is_zero() ? 0 : sign * payments_[offer] / share);
    };
    for (Tie& tie : ties) {
      std::ranges::stable_sort(tie, std::greater<>(), standing);
    }
    return ties;
  }

  /// Records do not show the order of a tie's losers. But the first may have stopped the rest, by
  /// being too large for what was left. So each other kind of loser comes first in turn.
  [[nodiscard]] std::vector<std::vector<Tie>> with_other_first_losers(
      const std::vector<Tie>& ties) const {
    std::vector<std::vector<Tie>> rankings;
    for (std::size_t number = 0; number < ties.size(); ++number) {
      const Tie& tie = ties[number];
      const auto losers =
          std::ranges::find_if(tie, [&](std::size_t offer) { return shares_[offer] <= 0; });
      std::vector<std::size_t> kinds;
      for (auto loser = losers; loser != tie.end() && rankings.size() < most_first_losers;
           ++loser) {
        if (std::ranges::any_of(kinds, [&](std::size_t other) {
              return offers_same_goods(question_, *loser, question_, other);
            })) {
          continue;
        }
        kinds.push_back(*loser);
        if (loser != losers) {
          Tie& changed = rankings.emplace_back(ties)[number];
          std::swap(changed[losers - tie.begin()], changed[loser - tie.begin()]);
        }
      }
    }
    return rankings;
  }

  /// The bidders of each tie take each other's places, so that the best comes first, or last, or
  /// where the best of `given` stood. No other bidder moves, since a program may treat places
  /// differently for other reasons than ties.
  [[nodiscard]] Variant reordered(const std::vector<Tie>& ties, Best best,
                                  const std::vector<Tie>& given = {}) const {
    std::vector<std::size_t> place_of = Offers{0, bidder_count(question_)}.places();
    const auto bidders_in = [&](const Tie& tie) {
      std::vector<std::size_t> bidders;
      std::set<std::size_t> seen;
      for (const std::size_t offer : tie) {
        if (seen.insert(owner_of(question_, offer)).second) {
          bidders.push_back(owner_of(question_, offer));
        }
      }
      return bidders;
    };
    for (std::size_t number = 0; number < ties.size(); ++number) {
      std::vector<std::size_t> places =
          picked(place_of, bidders_in(best == Best::as_given ? given[number] : ties[number]));
      if (best != Best::as_given) {
        std::ranges::sort(places);
      }
      if (best == Best::last) {
        std::ranges::reverse(places);
      }
      for (auto place = places.begin(); const std::size_t bidder : bidders_in(ties[number])) {
        place_of[bidder] = *place++;
      }
    }
    std::vector<std::size_t> order = Offers{0, question_.bids.size()}.places();
    std::ranges::stable_sort(
        order, {}, [&](std::size_t offer) { return place_of[owner_of(question_, offer)]; });
    return {with_offers(question_, order), picked(asked_.origins, order)};
  }

  /// The last winner of each tie keeps its bid, so that it still meets any price that it just met.
  /// Those before it get better bids, and those after it worse, as far as the range has room.
  [[nodiscard]] Variant nudged(const std::vector<Tie>& ties) const {
    Variant variant = asked_;
    for (const Tie& tie : ties) {
      const bool buys = market_.side(question_, tie.front()) == Side::buy;
      const auto any_bids = [&](const Rational& end) {
        return std::ranges::any_of(tie,
                                   [&](std::size_t offer) { return question_.bids[offer] == end; });
      };
      std::ptrdiff_t kept = std::max<std::ptrdiff_t>(
          std::ranges::count_if(tie, [&](std::size_t offer) { return shares_[offer] > 0; }) - 1, 0);
      if (any_bids(buys ? question_.ceiling : question_.floor)) {
        kept = 0;
      } else if (any_bids(buys ? question_.floor : question_.ceiling)) {
        kept = std::ssize(tie) - 1;
      }
      for (std::ptrdiff_t rank = 0; rank < std::ssize(tie); ++rank) {
        const std::size_t offer = tie[rank];
        const Rational& bid = question_.bids[offer];
        const Rational move =
            (bid.is_zero() ? 1 : abs(bid)) * power(10, nudge_decade) * (kept - rank);
        variant.question.bids[offer] =
            std::clamp(buys ? bid + move : bid - move, question_.floor, question_.ceiling);
      }
    }
    return variant;
  }

  /// Two sets of bundles tie if their bids add up alike. These are the offers that are in only one
  /// of them, those of the wanted set first; none if they do not tie.
  [[nodiscard]] Tie tie_between_sets(const Answer& given) const {
    Tie tie;
    Rational difference;
    Rational size;
    for (std::size_t offer = 0; offer < shares_.size() && !question_.bundles.empty(); ++offer) {
      const Rational change = shares_[offer] - given.allocation[asked_.origins[offer]];
      difference += change * question_.bids[offer];
      size += abs(change * question_.bids[offer]);
      if (!change.is_zero()) {
        tie.insert(change > 0 ? tie.begin() : tie.end(), offer);
      }
    }
    return abs(difference) > properties::floating_point_noise() * size ? Tie{} : tie;
  }

  [[nodiscard]] Variant nudged_between_sets(const Tie& tie, const Answer& given) const {
    Variant variant = asked_;
    const Rational move =
        power(10, decade(std::max(sum_of_sizes(picked(question_.bids, tie)), Rational(1))) +
                      nudge_decade);
    for (const std::size_t offer : tie) {
      const int way = Rational(shares_[offer] - given.allocation[asked_.origins[offer]]).sign();
      Rational& bid = variant.question.bids[offer];
      bid = std::clamp(bid + way * move, question_.floor, question_.ceiling);
    }
    return variant;
  }

  /// The orders within ties that the records suggest, by each thing that the market may rank by.
  [[nodiscard]] std::vector<std::vector<Tie>> rankings() const {
    std::vector<std::vector<Tie>> all;
    for (const Rank rank : {Rank::weighted_bid, Rank::bid}) {
      if (const std::vector<Tie> found = rank == Rank::weighted_bid && question_.weights.empty()
                                             ? std::vector<Tie>{}
                                             : ties(rank);
          !found.empty()) {
        all.insert(all.end(), {as_recorded(found, 1), as_recorded(found, -1)});
        std::ranges::move(with_other_first_losers(as_recorded(found, 1)), std::back_inserter(all));
      }
    }
    return all;
  }

 private:
  const Market& market_;
  const Variant& asked_;
  const Question& question_;
  std::vector<Rational> shares_;
  std::vector<Rational> payments_;
};

void add_if_new(std::vector<Variant>& variants, const Variant& asked, Variant variant) {
  const auto is_same = [&](const Variant& other) {
    return other.origins == variant.origins && other.question.bids == variant.question.bids;
  };
  if (!is_same(asked) && std::ranges::none_of(variants, is_same)) {
    variants.push_back(std::move(variant));
  }
}

}  // namespace

std::vector<Variant> reorderings(const Market& market, const Variant& asked, const Answer& wanted,
                                 const Answer& given, std::size_t further) {
  const Reranker reranker(market, asked, wanted);
  std::vector<std::vector<Tie>> rankings = reranker.rankings();
  if (Tie between_sets = reranker.tie_between_sets(given); !between_sets.empty()) {
    rankings.push_back({std::move(between_sets)});
  }
  std::vector<Variant> variants;
  for (const std::vector<Tie>& ranked : rankings) {
    add_if_new(variants, asked, reranker.reordered(ranked, Best::first));
    add_if_new(variants, asked, reranker.reordered(ranked, Best::last));
  }
  // A sort that is not stable, or a table of subsets, goes by position in no simple way.
  for (const Rank rank : {Rank::weighted_bid, Rank::bid}) {
    if (rank == Rank::bid || !asked.question.weights.empty()) {
      const std::vector<Tie> ties = reranker.ties(rank);
      add_if_new(variants, asked,
                 reranker.reordered(reranker.as_recorded(ties, 1), Best::as_given,
                                    Reranker(market, asked, given).as_recorded(ties, 1)));
    }
  }
  Draw draw{rc::Random()};
  for (std::size_t count = 0; count < further && !rankings.empty(); ++count) {
    std::vector<Tie> shuffled = count % 2 == 0 ? rankings.front() : rankings.back();
    for (Tie& tie : shuffled) {
      for (std::size_t place = 1; place < tie.size(); ++place) {
        std::swap(tie[place], tie[draw.below(place + 1)]);
      }
    }
    add_if_new(variants, asked, reranker.reordered(shuffled, Best::first));
  }
  return variants;
}

std::vector<Variant> nudgings(const Market& market, const Variant& asked, const Answer& wanted,
                              const Answer& given) {
  const Reranker reranker(market, asked, wanted);
  std::vector<Variant> variants;
  for (const std::vector<Tie>& ranked : reranker.rankings()) {
    add_if_new(variants, asked, reranker.nudged(ranked));
  }
  add_if_new(variants, asked,
             reranker.nudged_between_sets(reranker.tie_between_sets(given), given));
  return variants;
}

}  // namespace tducb::checker
