#include "search/interfaces/averages.hpp"

#include <algorithm>
#include <cmath>

#include "basics/words.hpp"
#include "search/interfaces/utility.hpp"

namespace tducb::checker {
namespace {

/// Each auction's figures are cut to this, or sums of fractions would grow without end.
constexpr int summed_digits = 17;

/// The point that Student's t exceeds one time in forty, by Fisher's series in 1/freedom. That is
/// within 1% from two degrees of freedom on.
double students_t(double freedom) {
  const double step = 1 / freedom;
  return freedom < 2 ? 12.71
                     : 1.96 + step * (2.3723 + step * (2.8225 + step * (2.5558 + step * 1.5895)));
}

bool has_two_sides(const Market& market) {
  return std::ranges::any_of(market.about().fields, &Field::holds<SideList>);
}

}  // namespace

Averages Averages::of(const Market& market, const Question& truth, const Answer& answer,
                      std::span<const Rational> best_gains) {
  Averages one{.auctions = 1};
  for (std::size_t offer = 0; offer < truth.bids.size(); ++offer) {
    const bool goes_out = !truth.sides.empty() && truth.sides[offer] == Side::sell;
    one.payments += goes_out ? -answer.payments[offer] : answer.payments[offer];
  }
  one.payments = rounded(one.payments, summed_digits);
  one.welfare = rounded(whole_welfare(market, truth, answer), summed_digits);
  if (!best_gains.empty()) {
    one.ranked = 1;
    one.bidders = best_gains.size();
    one.gains = rounded(sum(best_gains), summed_digits);
    one.bidders_squared = one.bidders * one.bidders;
    one.gains_squared = one.gains * one.gains;
    one.gains_by_bidders = one.gains * one.bidders;
    one.gainers = one.bidders - std::ranges::count(best_gains, 0);
    one.greatest_gain = std::ranges::max(best_gains);
  }
  return one;
}

void Averages::add(const Averages& more) {
  if (more.auctions.is_zero()) {
    return;
  }
  for (const auto& [name, total] : average_sums) {
    this->*total += more.*total;
  }
  greatest_gain = std::max(greatest_gain, more.greatest_gain);
}

// The bidders of one auction are rivals, so their gains are not independent. The auctions are, and
// the mean is a ratio of two sums over them. Its error comes from the spread of g - mean * b.
std::optional<Range<Rational>> Averages::regret_interval() const {
  if (ranked < 2) {
    return std::nullopt;
  }
  const Rational mean = regret();
  if (mean.is_zero()) {
    return Range<Rational>{0, 0};
  }
  const Rational spread =
      gains_squared - 2 * mean * gains_by_bidders + mean * mean * bidders_squared;
  // Relative to the mean it is at most about 1, whatever the scale of the prices.
  const double variance =
      std::clamp(reference::to_double(spread * ranked / ((ranked - 1) * gains * gains)), 0.0, 1e6);
  const Rational error =
      mean * approximately(students_t(reference::to_double(ranked - 1)) * std::sqrt(variance), 6);
  return Range<Rational>{std::max(mean - error, Rational(0)), mean + error};
}

std::string describe_averages(const Averages& averages, const Market& market) {
  const auto figure = [](const Rational& value) {
    return reference::to_readable(rounded(value, 4));
  };
  std::string text =
      "Averages over " +
      counted(numerator(averages.auctions).convert_to<std::uint64_t>(), "given auction") +
      ": payments " + figure(averages.payments / averages.auctions) +
      (has_two_sides(market) ? " (from buyers, less those to sellers)" : "") + " and welfare " +
      figure(averages.welfare / averages.auctions) + " for each auction";
  if (averages.ranked.is_zero()) {
    return text + '.';
  }
  text += "; regret " + figure(averages.regret()) + " for each bidder (";
  if (const std::optional<Range<Rational>> interval = averages.regret_interval()) {
    text += "95% interval " + figure(interval->least) + " to " + figure(interval->most) + ", ";
  }
  return text + "greatest " + figure(averages.greatest_gain) +
         "). Regret is the gain of the best lie that was found, so it is a lower bound.";
}

}  // namespace tducb::checker
