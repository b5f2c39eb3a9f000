#include "commands/clear/bids.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "commands/clear/ignored_columns.hpp"
#include "tables/names.hpp"
#include "tducb/properties/detail/offers.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using properties::detail::CompactNumbers;
using reference::Rational;

enum : std::uint8_t { worker, bid, capacity, mjct, mttf };

constexpr auto known_columns = std::to_array<Column>({
    {.name = "worker", .content = Content::name},
    {.name = "bid", .content = Content::money, .required = true},
    {.name = "capacity"},
    {.name = "mjct"},
    {.name = "mttf"},
});

void require_one_source(const CsvReader& csv, CapacitySource source) {
  const bool with_history = source == CapacitySource::history;
  const bool has_means = csv.has(mjct) && csv.has(mttf);
  if (with_history && (csv.has(capacity) || has_means)) {
    csv.refuse_header("capacities would come both from this file and from --history; drop one");
  }
  if (with_history && !csv.has(worker)) {
    csv.refuse_header("--history needs a worker column, to know whose past is whose");
  }
  if (csv.has(capacity) && has_means) {
    csv.refuse_header("capacities would come both from capacity and from mjct and mttf; drop one");
  }
  if (!with_history && !csv.has(capacity) && !has_means) {
    std::string cause =
        "capacities need a capacity column, or mjct and mttf columns, or --history; --column "
        "capacity=HEADER chooses another header";
    for (const std::string& note : csv.header().notes) {
      cause += "; " + note;
    }
    csv.refuse_header(cause);
  }
}

Rational mean(CsvReader& csv, std::size_t column) {
  Rational value = csv.number(column);
  if (value.sign() <= 0) {
    csv.refuse(column, reference::to_readable(value) + " must be above 0");
  }
  return value;
}

void warn_of_names(const CsvReader& csv, Bids& bids) {
  const auto warn = [&](std::string_view kind, std::size_t place, const std::string& cause) {
    bids.warnings.push_back(
        {.kind = kind,
         .message = fmt::format("{}:{}: {}", csv.file_name(), bids.lines[place], cause),
         .worker = bids.workers[place],
         .line = bids.lines[place]});
  };
  // Equal names are loosely equal too, so most files need only this one look.
  if (const auto repeat = first_repeat(bids.workers, Likeness::loose)) {
    require_distinct(csv, worker, bids.workers, bids.lines);
    warn("similar-names", repeat->second,
         fmt::format("{} and {} on line {} are taken as rivals; if they are one worker, it sets "
                     "its own price",
                     in_quotes(bids.workers[repeat->second]),
                     in_quotes(bids.workers[repeat->first]), bids.lines[repeat->first]));
  }
  const CompactNumbers& prices = bids.auction.bids;
  for (std::size_t place = 0; place < prices.size(); ++place) {
    const bool is_max = same_but_for_case(bids.workers[place], "max");
    if ((is_max || same_but_for_case(bids.workers[place], "min")) && prices.size() > 2 &&
        std::ranges::count(prices, prices[place]) > 1 &&
        prices[place] == (is_max ? std::ranges::max(prices) : std::ranges::min(prices))) {
      warn("summary-row", place,
           fmt::format("{} was taken as a worker, but its bid is just the {} of the others",
                       in_quotes(bids.workers[place]), is_max ? "highest" : "lowest"));
    }
  }
}

}  // namespace

std::span<const Column> bid_columns() { return known_columns; }

Bids read_bids(CsvReader& csv, const reference::Terms& terms, CapacitySource source) {
  require_one_source(csv, source);
  const bool with_history = source == CapacitySource::history;
  const bool from_means = !with_history && !csv.has(capacity);
  Bids bids{.auction = {CompactNumber(terms.demand), CompactNumber(terms.floor),
                        CompactNumber(terms.ceiling)}};
  bids.has_means = from_means;
  CompactAuction& auction = bids.auction;
  IgnoredColumns ignored(csv, worker, auction);
  const auto reserve = [&](auto&... vectors) { (vectors.reserve(csv.estimated_rows()), ...); };
  const reference::Constraints constraints = constraints_on_means(terms.settings);
  while (csv.next()) {
    require_room(csv, csv.line(), bids.workers.size());
    if (bids.workers.size() == large_job) {  // Only now is it known not to be too large.
      reserve(bids.workers, bids.lines, auction.bids, auction.capacities);
    }
    bids.workers.push_back(csv.has(worker) ? csv.name(worker)
                                           : std::to_string(bids.workers.size() + 1));
    bids.lines.push_back(csv.line());
    ignored.watch();
    auction.bids.push_back(csv.compact_number(bid));
    require_bid_in_range(csv, csv.line(), bid, auction.bids.back(), auction);
    if (from_means) {
      const Rational completion = mean(csv, mjct);
      auction.capacities.emplace_back(
          reference::capacity(constraints, completion, mean(csv, mttf), terms.demand));
    } else if (!with_history) {
      auction.capacities.push_back(csv.compact_number(capacity));
      require_not_negative(csv, csv.line(), capacity, auction.capacities.back());
    }
  }
  if (bids.workers.empty()) {
    csv.refuse_header("there are no bids below the header");
  }
  bids.notes = csv.notes();
  bids.warnings = csv.warnings();
  warn_of_names(csv, bids);
  ignored.report(bids);
  return bids;
}

void require_fast_range(const CsvReader& csv, const Bids& bids) {
  const auto require = [&](const CompactNumbers& values, std::size_t column) {
    for (std::size_t place = 0; place < values.size(); ++place) {
      if (const std::optional<std::string> cause =
              properties::detail::out_of_fast_range(values[place])) {
        csv.refuse_at(bids.lines[place], column, *cause);
      }
    }
  };
  require(bids.auction.bids, bid);
  require(bids.auction.capacities, capacity);
}

}  // namespace tducb::cli
