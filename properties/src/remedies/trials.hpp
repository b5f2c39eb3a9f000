// Quick looks at a subject under some options: a few hundred answers, where a search takes 200,000.
#pragma once

#include "remedies/narrowing.hpp"
#include "search/asking/shield.hpp"
#include "search/auction_part.hpp"

namespace tducb::checker {

/// What keeps a plan from suiting a subject.
struct Standard {
  bool minds_limits = true;  ///< An outcome that could not happen does.
  bool minds_errors = true;  ///< A single failure does.
  /// Failing on, or skipping, more than this part of the requests does.
  double most_left_out = 0.4;
};

/// The steps that a subject rounds to, where its bids are finer. Each is 0 if there is none.
struct Grain {
  Rational of_payments;
  Rational of_prices;  ///< For each unit.
};

/// Every plan must be complete. Any call may throw Stopped, or SubjectFailure.
class Trials {
 public:
  /// `source_of` gives the auctions of a plan. All must outlive it.
  Trials(const Market& market, Subject& subject, const Clock& clock,
         std::function<Source(const Plan&)> source_of);

  /// Whether the first auctions of the plan meet the standard. A request that is wrong in itself is
  /// remembered, and rules out without asking any later plan that allows it.
  bool suits(const Plan& plan, const Standard& standard);

  /// Throws reference::InvalidInput if the plan leaves none.
  void require_auctions(const Plan& plan) const { source_of_(plan)(0); }

  /// How many plans it has asked about. Each few crashes count as one more, since they take as
  /// long.
  [[nodiscard]] std::uint64_t cost() const { return count_ + subject_.crashes() / 2; }

  /// A request that is wrong in itself.
  struct Trouble {
    enum class Kind { error, impossible_outcome };

    Question question;
    Kind kind;
  };

  /// Remembers one that a search has met.
  void remember(Trouble trouble) { known_.push_back(std::move(trouble)); }

  /// The most bidders that the subject keeps up with, if that is fewer than the plan has.
  std::optional<std::size_t> most_bidders(const Plan& plan);

  Grain grain(const Plan& plan);

 private:
  /// Whether it was answered. Sets `is_wrong` if it does not meet the standard.
  bool ask(const Plan& plan, const Question& question, const Standard& standard, bool& is_wrong);
  /// Nothing if it fails on every auction of that size that is tried, and infinity if it hangs.
  std::optional<double> time_with(const Plan& plan, std::size_t bidders, double enough);

  const Market& market_;
  Subject& bare_;
  Shield subject_;
  const Clock& clock_;
  std::function<Source(const Plan&)> source_of_;
  std::vector<Trouble> known_;
  std::uint64_t count_ = 0;
  std::uint64_t untimed_ = 0;  // Auctions that failed while it was being timed.
};

}  // namespace tducb::checker
