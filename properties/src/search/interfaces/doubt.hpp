// Why a law cannot be said to pass. results/doubts.cpp has the words for each kind.
#pragma once

#include <compare>
#include <string>

namespace tducb::checker {

struct Doubt {
  /// Where a law has several doubts, the kind that comes later here is the one that is told.
  enum class Kind {
    none,

    // The evidence falls short. These are worked out afresh when shards are merged.
    failed_fast,
    mostly_failed,
    mostly_skipped,
    no_case,
    no_case_in_time,
    nothing_to_try,
    too_few_cases,
    own_auctions_left,
    memory_not_compared,
    no_trade,
    no_competition,
    vast_tolerance,
    nothing_learnt,
    noisy,
    noisy_for_the_cases,
    noisy_for_the_time,
    remembers,

    // The search met something that it could not settle.
    recorded,  ///< Known only by the words of a stored result.
    not_surveyed,
    mean_unconfirmed,
    not_asked_again,
    not_repeated,
    not_confirmed,
    scenario_cut_short,
    out_of_time,
    declined_unchecked,
    declined,
    memory_or_chance,
    memory_shown,
    subject_failed,
  };

  Kind kind = Kind::none;
  std::string detail;  ///< What the words for this kind leave open: a figure, or a quotation.
  std::string advice;  ///< Only for a kind whose advice is not always the same.

  explicit operator bool() const { return kind != Kind::none; }
  auto operator<=>(const Doubt&) const = default;
};

}  // namespace tducb::checker
