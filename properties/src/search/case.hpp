// The laws on one auction: what was checked, and what looks wrong.
#pragma once

#include <map>

#include "search/law.hpp"

namespace tducb::checker {

struct Findings {
  std::map<std::string_view, std::uint64_t> checks;
  std::vector<std::pair<const Law*, Witness>> suspects;  ///< Not yet confirmed. One for each law.
  Rational largest_gain;                                 ///< As a fraction of the stake.
  std::uint64_t queries = 0;
  bool declined = false;          ///< It declined, as it may.
  bool wrongly_declined = false;  ///< It declined what it may not.
};

/// What a law sees of a case, and how it reports on it.
class Case {
 public:
  /// `most_swept`: how many bidders' prices are swept, in a small auction.
  Case(const Setup& given_setup, const Question& given_truth, std::span<const Law* const> laws,
       std::size_t most_swept, std::function<bool()> stop);

  Findings run(Draw& draw);

  void count(const Law& law, std::uint64_t checks) { found_.checks[law.name] += checks; }
  void suspect(const Law& law, Witness witness);
  void note_gain(const Rational& gain);

  /// Judges a law of one outcome on the answer to the truth.
  void check_outcome(const Law& law, std::uint64_t checks);

  const Setup& setup;
  const Question& truth;
  const Allowance allowance;

 private:
  void note_refusal(const Question& refused);
  std::vector<std::size_t> bidders_to_sweep(Draw& draw) const;

  std::span<const Law* const> laws_;
  std::size_t most_swept_;
  std::function<bool()> stop_;
  Answer answer_;
  Findings found_;
};

}  // namespace tducb::checker
