#include "tables/bid_rules.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/limits.hpp"
#include "tables/names.hpp"
#include "tducb/reference/clearing.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using reference::Rational;
using reference::to_readable;

/// The common denominator of the numbers added: no sum of them is much longer.
class CommonDenominator {
 public:
  void add(const Rational& value) {
    const mpz_srcptr denominator = mpq_denref(value.backend().data());
    mpz_ptr common = common_.backend().data();
    if (mpz_divisible_p(common, denominator) == 0) {
      mpz_lcm(common, common, denominator);
      digits_ = mpz_sizeinbase(common, 10);
    }
  }

  [[nodiscard]] bool too_long_for(std::size_t workers) const {
    return digits_ > max_exact_digits || digits_ * workers > max_exact_digits_per_job;
  }

 private:
  boost::multiprecision::mpz_int common_ = 1;
  std::size_t digits_ = 1;
};

/// Payments reach past the demand by at most the largest share, and losers beyond play no part.
bool is_too_long_within_reach(const reference::Auction& auction) {
  CommonDenominator common;
  Rational supply;
  Rational largest;
  std::size_t workers = 0;
  for (const std::size_t worker : reference::merit_order(auction.bids)) {
    if (supply > auction.demand + largest) {
      break;
    }
    common.add(auction.bids[worker]);
    common.add(auction.capacities[worker]);
    if (common.too_long_for(++workers)) {
      return true;
    }
    if (supply < auction.demand) {
      largest = std::max(largest, auction.capacities[worker]);
    }
    supply += auction.capacities[worker];
  }
  return false;
}

}  // namespace

void require_not_negative(const CsvReader& csv, std::uint64_t line, std::size_t column,
                          const CompactNumber& value) {
  if (value.sign() < 0) {
    csv.refuse_at(line, column, readable(value) + " must not be negative");
  }
}

void require_bid_in_range(const CsvReader& csv, std::uint64_t line, std::size_t column,
                          const CompactNumber& bid, const CompactAuction& auction,
                          std::string_view advice) {
  const bool is_low = auction.floor.is_zero() ? bid.sign() < 0 : bid < auction.floor;
  if (is_low || bid > auction.ceiling) {
    constexpr int digits = 20;
    csv.refuse_at(
        line, column,
        fmt::format("{} is {} of {}{}", to_readable(bid.exact(), digits),
                    is_low ? "below the floor" : "above the ceiling",
                    to_readable((is_low ? auction.floor : auction.ceiling).exact(), digits),
                    advice));
  }
}

void require_distinct(const CsvReader& csv, std::size_t column,
                      std::span<const std::string> workers, std::span<const std::uint64_t> lines,
                      std::string_view advice) {
  const auto repeat = first_repeat(workers);
  if (!repeat) {
    return;
  }
  std::string cause =
      fmt::format("{} is in this job twice, on line {} and line {}",
                  in_quotes(workers[repeat->first]), lines[repeat->first], lines[repeat->second]);
  if (const std::vector<std::size_t> fields = csv.header().unused(auction_headings);
      !fields.empty() && !csv.is_filtered()) {
    cause += fmt::format("; if the file holds several auctions, choose one with --where {}=VALUE",
                         shell_quoted(csv.header().row[fields.front()]));
  }
  csv.refuse_at(lines[repeat->second], column, cause.append(advice));
}

void require_room(const CsvReader& csv, std::uint64_t line, std::size_t workers,
                  std::optional<std::size_t> job_column) {
  const std::optional<std::uint64_t> past =
      workers == large_job ? csv.line_past(max_workers, job_column) : std::nullopt;
  if (past || workers >= max_workers) {
    csv.refuse_at(past.value_or(line), 0,
                  "the job is over the limit of " + counted(max_workers, "worker"));
  }
}

std::optional<std::string> too_long_for_exact(const reference::Auction& auction) {
  CommonDenominator common;
  const std::size_t workers = auction.bids.size();
  for (std::size_t worker = 0; worker < workers && !common.too_long_for(workers); ++worker) {
    common.add(auction.bids[worker]);
    common.add(auction.capacities[worker]);
  }
  if (!common.too_long_for(workers) || !is_too_long_within_reach(auction)) {
    return std::nullopt;
  }
  return fmt::format(
      "bids and capacities have so many different denominators that exact results would pass the "
      "limit of {} digits each, or {} in all",
      grouped(max_exact_digits), grouped(max_exact_digits_per_job));
}

}  // namespace tducb::cli
