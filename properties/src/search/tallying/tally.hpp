// Adding what a case asked and saw to the evidence of a search.
#pragma once

#include "search/asking/case.hpp"
#include "search/chance/recall.hpp"
#include "search/tallying/search.hpp"

namespace tducb::checker {

class Tally {
 public:
  Tally(const Market& market, std::vector<const Law*> laws)
      : market_(market), laws_(std::move(laws)) {}

  /// The kinds and the ranges of an auction that was answered.
  void describe(Report& counts, const Question& truth) const;

  /// What was asked and checked.
  void record(Search& search, const Setup& setup, const Findings& found) const;

  /// The case's auction itself. That is done once, however many subjects it is put to.
  void record_auction(Search& search, const Setup& setup, const Question& truth,
                      const Findings& found) const;

  /// Every winner is listed, and every loser who could have gained.
  void record_gains(Search& search, const OwnAuction& own, const Case& examined,
                    std::vector<Gain> gains) const;

  /// One of the user's auctions, stopped amid its ranking. It counts as no case, and in no average,
  /// but what it checked and the gains that it found are kept.
  void record_unfinished(Search& search, const Setup& setup, const OwnAuction& own,
                         const Case& examined) const;

  /// A look for a memory that the clock stopped clears nothing.
  void note_memory(Search& search, const Behaviour& behaviour, const Recall& recall) const;

  /// Single draws of a random subject say nothing of the size of a gain.
  void note_chance(Search& search, const Setup& setup, const Question& truth) const;

 private:
  const Market& market_;
  std::vector<const Law*> laws_;
};

}  // namespace tducb::checker
