// Recognises conforming records without GMP. Conformity is the specification: this only ever says
// "surely", and leaves every other job to it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "tducb/properties/detail/job_auditor.hpp"

namespace tducb::properties::audit {

/// Quantities are counted in the job's last decimal place, so every decision on shares is exact.
/// Only money is in doubles.
class QuickConformity {
 public:
  /// Whether the capacities, bids and prices are to be taken as recorded.
  static bool suits(const AuditTerms& terms);

  explicit QuickConformity(const AuditTerms& terms);

  /// Whether the shares surely conform to the cheapest allocation. If so, the other members are
  /// about `job`, which must last that long.
  bool has_right_shares(const detail::CompactJob& job);

  /// As Conformity::holds(), but td_ucb_separated means Conformity::pays_ceiling().
  [[nodiscard]] bool surely_pays(reference::Rule rule,
                                 std::span<detail::Residual> residuals = {}) const;

  [[nodiscard]] bool falls_short() const { return falls_short_; }
  void largest_shares(detail::CompactNumbers& shares) const;

 private:
  __extension__ using Units = __int128;

  struct Offer {
    Units price = 0;
    Units capacity = 0;
    Units recorded = 0;
    Units least = 0;  // The shares that the rule allows, under any ranking of equal bids.
    Units most = 0;

    [[nodiscard]] Units allowed_near(Units share) const { return std::clamp(share, least, most); }
  };

  /// From `from` on, the supply that is dearer than the marginal bid costs `price` a unit.
  struct Step {
    Units from;
    double cost;
    double price;
  };

  struct Due {
    double amount;
    double price;
  };

  bool count_in_units();
  void bound_shares();
  [[nodiscard]] bool shares_fit() const;
  void build_steps(std::size_t first_rank);
  [[nodiscard]] double quantity(Units units) const;
  /// How far the share that was priced may be from the one that the due is for.
  [[nodiscard]] double drift(const Offer& offer) const;
  /// Of `near` at the marginal price, and `far` from the dearer supply.
  [[nodiscard]] Due cost_of(Units near, Units far) const;
  [[nodiscard]] Due due(reference::Rule rule, std::size_t bid) const;

  std::optional<detail::CompactNumber> share_tolerance_;
  std::optional<std::uint64_t> tasks_;
  std::optional<double> payment_tolerance_;

  const detail::CompactJob* job_ = nullptr;
  int place_ = 0;
  int money_place_ = 0;
  Units demand_ = 0;
  Units rounding_ = 0;
  Units noise_ = 0;
  std::vector<Offer> offers_;
  std::vector<std::size_t> order_;
  std::vector<Step> steps_;
  Units covered_ = 0;
  Units spare_ = 0;  // Of the workers at the marginal price.
  std::optional<std::size_t> marginal_;
  bool falls_short_ = false;
};

}  // namespace tducb::properties::audit
