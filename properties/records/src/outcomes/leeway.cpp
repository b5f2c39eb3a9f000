#include "outcomes/leeway.hpp"

#include <algorithm>

namespace tducb::checker {

namespace {

/// Noise in money is never more than 10^-9 of what changed hands.
constexpr int most_scale_for_stake = 10'000;

}  // namespace

// Noise goes by what was traded. A supply, a capacity or a ceiling may be vast, to stand for no
// limit, and noise in proportion to that would hide whole shares and payments.
Leeway::Leeway(const RecordTolerance& tolerance, const RecordedAuction& auction)
    : tolerance_(tolerance), traded_(sum_of_sizes(auction.outcome.allocation)) {
  if (traded_.is_zero()) {
    traded_ = std::min(quantity_scale(auction.question), Rational(1));
  }
  const Rational& level = properties::floating_point_noise();
  if (tolerance.share != 0) {
    share_noise_ = level * traded_;
  }
  const Rational paid = sum_of_sizes(auction.outcome.payments);
  const Rational at_stake =
      std::max(paid + worth_of(auction.question, auction.outcome), Rational(1));
  money_scale_ =
      std::clamp(traded_ * price_scale(auction.question), paid, most_scale_for_stake * at_stake);
  money_noise_ = level * money_scale_;
  dust_ = std::min(paid.is_zero() ? 1 : paid, Rational(1)) / 1'000'000;
}

Rational Leeway::noise_in(const Rational& paid) const {
  return std::min(money_noise_, std::max(dust_, properties::floating_point_noise() *
                                                    most_scale_for_stake * abs(paid)));
}

Rational sum_of_sizes(std::span<const Rational> values) {
  Rational total;
  for (const Rational& value : values) {
    if (!value.is_zero()) {
      total += abs(value);
    }
  }
  return total;
}

Rational worth_of(const Question& question, const Answer& answer) {
  Rational total;
  for (std::size_t offer = 0; offer < question.bids.size(); ++offer) {
    if (!answer.allocation[offer].is_zero()) {
      total += abs(answer.allocation[offer] * question.bids[offer]);
    }
  }
  return total;
}

std::size_t count_not_zero(std::span<const Rational> values) {
  return static_cast<std::size_t>(
      std::ranges::count_if(values, [](const Rational& value) { return !value.is_zero(); }));
}

std::size_t rows_in_play(const Answer& answer, Offers offers) {
  std::size_t rows = 0;
  for (std::size_t offer = offers.first; offer < offers.end(); ++offer) {
    rows += answer.allocation[offer].is_zero() && answer.payments[offer].is_zero() ? 0 : 1;
  }
  return rows;
}

std::size_t row_of_payment(const Answer& answer, Offers offers) {
  for (const std::vector<Rational>* column : {&answer.payments, &answer.allocation}) {
    for (std::size_t offer = offers.first; offer < offers.end(); ++offer) {
      if (!(*column)[offer].is_zero()) {
        return offer;
      }
    }
  }
  return offers.first;
}

}  // namespace tducb::checker
