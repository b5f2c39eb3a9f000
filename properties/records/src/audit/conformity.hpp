// Whether one job's records could be a rule's outcome, given how they were rounded.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "audit/supply.hpp"
#include "tducb/properties/detail/job_auditor.hpp"

namespace tducb::properties::audit {

struct Range {
  Rational low;
  Rational high;

  [[nodiscard]] bool is_point() const { return low == high; }
  [[nodiscard]] const Rational& nearest(const Rational& value) const {
    return value < low ? low : (value > high ? high : value);
  }
};

/// How a job's shares are chosen: by the bids, or in turn on a job that explores.
enum class Shares : std::uint8_t { cheapest, exploring };

/// The true capacities lie between the `scarce` and the `ample` ones. More capacity among the
/// others can only lower a worker's share and its price, so those two bound every outcome.
/// If no bid is further than t from its record, then neither is the k-th cheapest unit's price.
class Conformity {
 public:
  /// `job` must be valid, and outlive it.
  Conformity(const RecordedJob& job, const AuditTerms& terms, Shares shares);
  Conformity(const Conformity&) = delete;
  Conformity& operator=(const Conformity&) = delete;

  /// Here td_ucb_separated means its payment on exploration jobs: the ceiling for every unit.
  bool holds(reference::Rule rule);

  /// Empty exactly if holds(rule).
  std::vector<Finding> findings(reference::Rule rule);

  /// Of a bid that findings() did not name, at its share nearest to the recorded one.
  detail::Residual residual(std::size_t bid);

  /// Whether each recorded share is paid the ceiling, whatever the shares should be.
  [[nodiscard]] bool pays_ceiling() const;

  [[nodiscard]] bool falls_short() const { return ample_->coverable() < auction_.demand; }

  /// The largest share that the record of this bid can stand for.
  [[nodiscard]] const Rational& largest_share(std::size_t bid) const;

 private:
  struct Worker {
    std::size_t rank = 0;
    /// The allowed shares that the record can stand for, or else the nearest allowed share.
    /// Nothing for a loser that is recorded as one.
    std::optional<Range> share;
    std::optional<Rational> wrong_share;  // The nearest allowed share, if the record is too far.
    std::optional<Rational> due;  // Under the audited rule, if it was worked out on the way.
  };

  void bound_cheapest_shares();
  void bound_exploration_shares(const reference::Schedule& schedule);
  void place_share(std::size_t bid, Range allowed);
  void check_total();

  /// Which end of the range that rounded capacities leave open, or the capacities as recorded.
  enum class End { least, most, recorded };
  Rational payment(reference::Rule rule, std::size_t bid, const Rational& share, End end);
  const Rational& last_accepted_bid(End end);
  /// The shares that a payment may have been worked out from: the true one or the recorded one.
  [[nodiscard]] Range priced_share(std::size_t bid) const;
  /// The one price of the job under uniform_price.
  const Rational& uniform_price();
  [[nodiscard]] std::optional<Range> prices_paid() const;
  /// The price of the dearest unit that the payment for `share` rests on.
  const Rational& dearest_price(reference::Rule rule, std::size_t bid, const Rational& share);
  Range payments_at_recorded_prices(reference::Rule rule, std::size_t bid, const Rational& least);
  Range allowed_payments(reference::Rule rule, std::size_t bid, const Rational& least);
  /// The payment that was due, if the recorded one is too far from it.
  std::optional<Rational> wrong_payment(reference::Rule rule, std::size_t bid);
  void add_share_findings(std::vector<Finding>& findings);

  const RecordedJob& job_;
  const Auction& auction_;
  const Outcome& outcome_;
  bool exploration_;
  Rational share_rounding_;
  Rational share_slack_;  // Rounding and noise.
  Rational payment_slack_;
  Rational bid_rounding_;
  Rational price_rounding_;
  bool inputs_are_rounded_;

  std::vector<std::size_t> order_;
  std::optional<Supply> ample_;
  std::optional<Supply> scarce_if_other_;
  std::optional<Supply> recorded_if_other_;
  Supply* scarce_ = nullptr;
  Supply* recorded_ = nullptr;

  std::optional<reference::Rule> audited_;
  std::optional<Rational> uniform_price_;
  Rational uniform_bid_;  // The recorded bid that it stands for.
  std::vector<Worker> workers_;
  bool shares_are_pinned_ = true;
  bool any_wrong_share_ = false;
  bool wrong_total_ = false;
};

}  // namespace tducb::properties::audit
