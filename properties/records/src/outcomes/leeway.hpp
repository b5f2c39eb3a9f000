// How far the numbers of one recorded auction may be from the true ones.
#pragma once

#include "outcomes/recorded_auction.hpp"
#include "tducb/properties/audit.hpp"

namespace tducb::checker {

using properties::RecordTolerance;

class Leeway {
 public:
  /// `tolerance` must outlive it.
  Leeway(const RecordTolerance& tolerance, const RecordedAuction& auction);

  /// For a sum of so many shares.
  [[nodiscard]] Rational shares(std::size_t rows) const {
    return share_noise_ + tolerance_.share.value_or(0) * rows;
  }

  /// What floating point may do to payments that come to `paid`. However large another bidder's
  /// money is, that stays a tiny part of this, or else below a millionth.
  [[nodiscard]] Rational noise_in(const Rational& paid) const;

  /// For a sum of so many payments that come to `paid`, for a share of `held` in all.
  [[nodiscard]] Rational payments(std::size_t rows, const Rational& held,
                                  const Rational& paid) const {
    return (tolerance_.payment != 0 ? noise_in(paid) : 0) + tolerance_.payment.value_or(0) * rows +
           tolerance_.unit_price * abs(held);
  }

  /// For what such a share is worth at its bid.
  [[nodiscard]] Rational bids(const Rational& held) const { return tolerance_.bid * abs(held); }

  [[nodiscard]] const RecordTolerance& tolerance() const { return tolerance_; }
  /// The sum of the recorded shares. If there are none, a quantity of a usual size.
  [[nodiscard]] const Rational& traded() const { return traded_; }
  /// What noise in money is a fraction of.
  [[nodiscard]] const Rational& money_scale() const { return money_scale_; }

 private:
  const RecordTolerance& tolerance_;
  Rational traded_;
  Rational money_scale_;
  Rational share_noise_;
  Rational money_noise_;  // Of the auction as a whole.
  Rational dust_;         // What even a loser may be out by.
};

Rational sum_of_sizes(std::span<const Rational> values);
/// The sum of the sizes of each share times its bid.
Rational worth_of(const Question& question, const Answer& answer);
std::size_t count_not_zero(std::span<const Rational> values);

/// How many of these offers have a share or a payment. Any such payment may have been rounded, even
/// to nothing.
std::size_t rows_in_play(const Answer& answer, Offers offers);

/// The row on which a finding about a bidder's whole payment stands: its first with a payment or a
/// share.
std::size_t row_of_payment(const Answer& answer, Offers offers);

}  // namespace tducb::checker
