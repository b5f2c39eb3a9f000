#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <span>

#include "jobs/compact_units.hpp"
#include "tducb/properties/detail/offers.hpp"
#include "tducb/properties/detail/to_fast.hpp"

namespace tducb::properties::detail {
namespace {

using reference::Rounding;

constexpr std::int64_t largest_whole = std::int64_t{1} << 53U;

struct Run {
  std::vector<double> allocation;
  std::vector<double> payments;
  fast::Totals totals;
};

/// Prices or quantities, in units of 1/scale.
struct Scaled {
  std::vector<double> values;
  double scale = 1;
  bool exact = true;
};

/// The numbers of the workers, and then those of the job. They are made whole if their common
/// denominator fits a double, as does `largest` times it. Cutting a value to `largest` makes no
/// difference to the outcome.
Scaled scaled(std::span<const CompactNumber> workers, std::span<const CompactNumber> job,
              const Rational& largest) {
  const auto scale = reference::common_denominator(job, workers, largest_whole);
  const std::int64_t limit = scale ? reference::over(largest, *scale, largest_whole + 1) : 0;
  const bool is_exact = scale && limit <= largest_whole;
  Scaled result{.scale = is_exact ? static_cast<double>(*scale) : 1, .exact = is_exact};
  result.values.reserve(workers.size() + job.size());
  for (const std::span<const CompactNumber> values : {workers, job}) {
    for (const CompactNumber& value : values) {
      result.values.push_back(is_exact ? static_cast<double>(reference::over(value, *scale, limit))
                                       : std::min(value.nearest(), fast::max_magnitude));
    }
  }
  return result;
}

Run clear_scaled(const Scaled& prices, std::span<const double> quantities, fast::Rule rule,
                 fast::Workspace& workspace) {
  const std::size_t workers = quantities.size() - 1;
  Run outcome{std::vector<double>(workers), std::vector<double>(workers)};
  outcome.totals = fast::clear({.demand = quantities.back(),
                                .floor = prices.values[workers],
                                .ceiling = prices.values[workers + 1],
                                .bids = std::span(prices.values).first(workers),
                                .capacities = quantities.first(workers)},
                               outcome.allocation, outcome.payments, workspace, rule);
  return outcome;
}

/// The true winners lie between those with every quantity rounded for plenty and for scarcity.
bool survives_rounded_quantities(const CompactAuction& auction, const Scaled& prices,
                                 const Run& outcome, fast::Workspace& workspace) {
  const auto rounded = [](const CompactNumber& value, Rounding rounding) {
    return value.is_zero() ? 0
                           : std::clamp(reference::to_double(value.exact(), rounding),
                                        fast::min_magnitude, fast::max_magnitude);
  };
  for (const Rounding way : {Rounding::down, Rounding::up}) {
    std::vector<double> quantities;
    quantities.reserve(auction.capacities.size() + 1);
    for (const CompactNumber& capacity : auction.capacities) {
      quantities.push_back(rounded(capacity, way));
    }
    quantities.push_back(
        rounded(auction.demand, way == Rounding::up ? Rounding::down : Rounding::up));
    const fast::Totals totals =
        clear_scaled(prices, quantities, fast::Rule::sw_greedy, workspace).totals;
    if (totals.winners != outcome.totals.winners ||
        (totals.shortfall > 0) != (outcome.totals.shortfall > 0)) {
      return false;
    }
  }
  return true;
}

/// Rounding keeps bids in order, but can make a tie of two at the margin.
bool survives_rounded_prices(const CompactAuction& auction, const Scaled& prices,
                             const Run& outcome) {
  std::optional<std::size_t> marginal;
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    if (outcome.allocation[worker] > 0 &&
        (!marginal || prices.values[worker] > prices.values[*marginal])) {
      marginal = worker;
    }
  }
  for (std::size_t worker = 0; marginal && worker < auction.bids.size(); ++worker) {
    if (prices.values[worker] == prices.values[*marginal] &&
        auction.bids[worker] != auction.bids[*marginal]) {
      return false;
    }
  }
  return true;
}

CompactNumber exact_product(const CompactNumber& a, const CompactNumber& b) {
  std::int64_t digits = 0;
  if (a.is_short() && b.is_short() && !__builtin_mul_overflow(a.digits(), b.digits(), &digits)) {
    return {digits, a.exponent() + b.exponent()};
  }
  return CompactNumber(a.exact() * b.exact());
}

}  // namespace

CompactNumber as_written(double value) {
  std::array<char, 32> text{};  // The longest double takes 24.
  const char* end =
      std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific)
          .ptr;
  return CompactNumber::parse({text.data(), end});
}

double at_least_the_price(double payment, const CompactNumber& price, double share) {
  // The rough price, the three decimals and two products are together off by less than 2^-49.
  constexpr double clear_of_rounding = 1 + 0x1p-48;
  if (share == 0 || payment >= price.roughly() * share * clear_of_rounding) {
    return payment;
  }
  const CompactNumber due =
      exact_product(std::max(price, as_written(price.nearest())), as_written(share));
  while (as_written(payment) < due) {
    payment = std::max(std::nextafter(payment, HUGE_VAL), due.nearest());
  }
  return payment;
}

std::optional<std::string> out_of_fast_range(const CompactNumber& value) {
  const double size = std::abs(value.nearest());
  if (value.is_zero() || (size >= fast::min_magnitude && size <= fast::max_magnitude)) {
    return std::nullopt;
  }
  return reference::to_readable(value.exact()) +
         " is outside the fast engine's range, 2^-200 to 2^200; use --engine exact";
}

FastOutcome clear_in_doubles(const CompactAuction& auction, reference::Rule rule) {
  const Scaled prices =
      scaled(auction.bids, std::array{auction.floor, auction.ceiling}, auction.ceiling.exact());
  // No payment reaches further along the merit order than twice the demand.
  const Scaled quantities =
      scaled(auction.capacities, {&auction.demand, 1}, 2 * auction.demand.exact());
  fast::Workspace workspace;
  Run outcome = clear_scaled(prices, quantities.values, to_fast(rule), workspace);
  const bool winners_are_certain =
      (prices.exact || survives_rounded_prices(auction, prices, outcome)) &&
      (quantities.exact || survives_rounded_quantities(auction, prices, outcome, workspace));
  const double money_scale = prices.scale * quantities.scale;
  for (std::size_t worker = 0; worker < auction.bids.size(); ++worker) {
    outcome.allocation[worker] /= quantities.scale;
    outcome.payments[worker] = at_least_the_price(outcome.payments[worker] / money_scale,
                                                  auction.bids[worker], outcome.allocation[worker]);
  }
  const fast::Totals& totals = outcome.totals;
  return {{std::move(outcome.allocation), std::move(outcome.payments),
           totals.shortfall / quantities.scale, totals.total_cost / money_scale,
           totals.total_payment / money_scale},
          winners_are_certain};
}

}  // namespace tducb::properties::detail
