// What no single job shows, and many do. Not a public interface.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "tducb/properties/detail/job_auditor.hpp"

namespace tducb::properties::detail {

/// A warning must be sure. It takes less to withhold an innocent cause, which accuses nobody.
inline constexpr double odds_to_warn = 1e6;
inline constexpr double odds_to_doubt_a_cause = 1e3;

/// Votes that, in honest records, are as likely for as against.
struct Votes {
  double sum = 0;
  double squares = 0;  ///< Of the votes' sizes, or of bounds on them.
  double sizes = 0;

  void add(double vote) {
    sum += vote;
    squares += vote * vote;
    sizes += std::abs(vote);
  }

  /// Whether chance would give so large a sum to one of `tallies` less than once in `odds`.
  [[nodiscard]] bool is_beyond_chance(std::size_t tallies, double odds) const;
};

/// Sums up the payments that are no findings, and yet not what was due.
///
/// Honest rounding errs both ways. But an offer that stands from job to job is rounded the same way
/// each time, so its error is counted as evidence only once. A skim can hide behind that, so
/// residuals that keep one sign also count against the records if they add up to real money.
class ResidualTally {
 public:
  struct Account {
    double net = 0;    ///< Paid, less due.
    double gross = 0;  ///< The same without signs.
    std::uint64_t payments = 0;
    Votes fresh;      ///< The residuals that no standing offer's rounding explains.
    Votes all;        ///< Every residual that the precision of the payments did not force.
    double paid = 0;  ///< In the payments of `all`.
  };

  enum class Pattern : std::uint8_t {
    none,
    one_way,           ///< No rounding explains it.
    one_way_standing,  ///< The rounding of standing offers might, but the sum is large.
  };

  explicit ResidualTally(const RecordTolerance& tolerance);

  /// Returns the bid, if there is one, whose payment is well outside the stated tolerances, and
  /// passes only because a vast ceiling makes the allowance for noise vast too.
  std::optional<std::size_t> add(const CompactJob& job, std::span<const Residual> residuals);

  /// By worker id; workers beyond its end have no residual.
  [[nodiscard]] const std::vector<Account>& workers() const { return workers_; }
  [[nodiscard]] const Account& total() const { return total_; }
  [[nodiscard]] Pattern pattern(const Account& account, double odds) const;

  /// Of any worker, or of all together.
  [[nodiscard]] bool has_pattern(double odds) const;

 private:
  /// What the last job shows of one recorded bid, under a tolerance for bids.
  struct Price {
    std::uint64_t since = UINT64_MAX;  // The job from which a bidder has stood at it.
    // The true bid's distance from it, as far as the payments at this price alone agree on one.
    Interval error{-HUGE_VAL, HUGE_VAL};
  };

  struct StandingBid {
    double price = -1;
    std::uint64_t since = 0;
  };

  void study_prices(const CompactJob& job, std::span<const Residual> residuals);
  [[nodiscard]] bool is_forced(double gap) const;
  [[nodiscard]] bool is_nearest(double gap) const;
  [[nodiscard]] double leeway(const CompactJob& job, std::size_t bid,
                              const Residual& residual) const;
  bool is_new(std::uint64_t voter, double value, std::uint64_t since = 0);
  bool has_new_inputs(std::uint64_t voter, const CompactJob& job, std::size_t bid,
                      const Residual& residual);

  double payment_tolerance_;
  double share_tolerance_;
  double capacity_tolerance_;
  double bid_tolerance_;
  double price_tolerance_;
  std::optional<int> last_place_ = 0;  // Of any payment so far.
  bool is_in_steps_;                   // Whether all so far are multiples of twice their tolerance.
  std::optional<int> quantity_place_ = 0;  // The last place of any share or capacity so far.
  bool inputs_were_rounded_ = false;
  std::uint64_t jobs_ = 0;
  std::vector<StandingBid> bids_;  // By worker.
  std::map<double, Price> prices_;
  std::vector<bool> seen_;
  std::vector<Account> workers_;
  Account total_;
};

/// Who gets the work when equal bids meet at the margin.
class TieTally {
 public:
  struct Favourite {
    reference::WorkerId worker;
    std::uint64_t ties;
    std::uint64_t won;  ///< Ties in which it came before a rival, and after none.
  };

  explicit TieTally(const AuditTerms& terms);

  /// The job's shares must conform to the cheapest allocation.
  void add(const CompactJob& job);

  /// Whether every tie went by the order of the rows, and that order stood: the rule's own way.
  [[nodiscard]] bool follows_rows() const { return follows_rows_; }

  /// Those who come first beyond chance. Under the rule's own way that is bound to happen, and
  /// counts only for a worker who gets over three quarters of all the work that was at stake.
  [[nodiscard]] std::vector<Favourite> favourites() const;
  [[nodiscard]] std::uint64_t ties() const { return ties_; }

 private:
  struct Record {
    std::uint64_t ties = 0;
    std::uint64_t won = 0;
    double work = 0;  // Each tie has 1 to share out.
    Votes votes;
    std::optional<reference::WorkerId> next_row;
  };

  double slack_;
  double task_;  // As a part of the demand.
  std::uint64_t ties_ = 0;
  bool follows_rows_ = true;
  std::vector<Record> workers_;
  std::vector<std::pair<std::size_t, int>> tied_;
};

}  // namespace tducb::properties::detail
