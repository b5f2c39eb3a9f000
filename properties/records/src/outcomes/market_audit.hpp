// The audit of records in any market: by its laws of one outcome, and against a program if there is
// one. Memory follows the largest auction.
#pragma once

#include "outcomes/outcome_laws.hpp"
#include "outcomes/program_check.hpp"
#include "tducb/properties/detail/job_sizes.hpp"
#include "tducb/properties/detail/ledger_audit.hpp"

namespace tducb::checker {

using properties::detail::InnocentCause;

struct MarketTerms {
  const Market* market = nullptr;
  std::vector<const Law*> laws;
  /// With `payments_are_per_unit`, that of a payment is RecordTolerance::unit_price.
  RecordTolerance tolerance;
  bool payments_are_per_unit = false;
  std::optional<Rational> target;   ///< The demand or supply of the auctions that state none.
  bool targets_are_traded = false;  ///< Instead, that of each is what it traded.
  bool looks_for_lots = true;
};

/// A bid outside the range, that is no finding.
struct OutsideBid {
  std::string job;
  std::string bidder;
  std::uint64_t line = 0;
  Rational bid;
  Rational end;  ///< The floor or the ceiling that it is beyond.
  bool has_won = false;
};

struct MarketReport {
  std::uint64_t outside = 0;
  std::vector<OutsideBid> first_outside;
  std::optional<ProgramReport> program;
};

class MarketAudit {
 public:
  /// `subject` may be null.
  MarketAudit(MarketTerms terms, Subject* subject);

  /// Gives an id to the bidder of each offer.
  using Enrol = std::function<std::vector<reference::WorkerId>(const RecordedAuction&)>;
  /// Takes an auction as it was judged, and its findings. False to stop.
  using Keep = std::function<bool(const RecordedAuction&, const std::vector<OutcomeFinding>&)>;

  /// Takes the next few auctions, which must be valid apart from bids outside their range. False if
  /// it was stopped. Throws DrawsLots.
  bool check(std::vector<RecordedAuction> auctions, const Enrol& enrol, const Keep& keep);

  /// Residuals count what a bidder paid, or was paid, beyond its due. With two sides they count
  /// what it received, so that a skim from both does not cancel.
  [[nodiscard]] properties::detail::LedgerReport sums() const;
  [[nodiscard]] MarketReport report() const;

  /// Innocent causes that might explain the findings, the simplest first. None has been tried.
  [[nodiscard]] std::vector<InnocentCause> causes_to_try() const;

 private:
  void prepare(RecordedAuction& auction);
  void leave_out_idle_outsiders(RecordedAuction& auction);
  void note_outside(const RecordedAuction& auction, std::size_t offer);
  void judge_range(const RecordedAuction& auction, std::vector<OutcomeFinding>& findings);
  void tally(const RecordedAuction& auction, std::span<const OutcomeFinding> findings,
             std::vector<Residual> residuals, std::vector<reference::WorkerId> ids);

  MarketTerms terms_;
  std::optional<ProgramCheck> program_;
  properties::detail::LedgerTally tally_;
  properties::AuditSummary summary_;
  MarketReport report_;
  std::uint64_t rows_ = 0;
  std::optional<int> payment_place_ = 0;  // The last of any payment as it was written.
  properties::detail::JobSizes sizes_;    // Of the auctions that state no demand or supply.
  bool saw_a_loser_ = false;
  bool saw_a_fee_ = false;  // A payment on a row with no share.
  bool saw_steps_ = false;
};

/// The terms under which to audit again, if the cause is the true one.
MarketTerms terms_under(MarketTerms terms, const InnocentCause& cause);

}  // namespace tducb::checker
