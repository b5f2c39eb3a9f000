#include "commands/clear/bids.hpp"

#include <fmt/core.h>

#include <array>

#include "commands/clear/fast_clearing.hpp"
#include "tables/bid_rules.hpp"

namespace tducb::cli {
namespace {

using reference::Rational;

enum : std::uint8_t { worker, bid, capacity, mjct, mttf };

constexpr auto known_columns = std::to_array<Column>({
    {.name = "worker", .content = Content::name},
    {.name = "bid", .content = Content::money, .required = true},
    {.name = "capacity"},
    {.name = "mjct"},
    {.name = "mttf"},
});

void require_one_source(const CsvReader& csv, bool with_history) {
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

}  // namespace

std::span<const Column> bid_columns() { return known_columns; }

Bids read_bids(CsvReader& csv, const reference::Terms& terms, bool with_history) {
  require_one_source(csv, with_history);
  const bool from_means = !with_history && !csv.has(capacity);
  Bids bids{.auction = {terms.demand, terms.floor, terms.ceiling}};
  reference::Auction& auction = bids.auction;
  const auto reserve = [&](auto&... vectors) { (vectors.reserve(csv.estimated_rows()), ...); };
  reserve(bids.workers, bids.lines, auction.bids, auction.capacities);
  const reference::Constraints constraints = constraints_on_means(terms.settings);
  while (csv.next()) {
    require_room(csv, csv.line(), bids.workers.size());
    bids.workers.push_back(csv.has(worker) ? csv.name(worker)
                                           : std::to_string(bids.workers.size() + 1));
    bids.lines.push_back(csv.line());
    auction.bids.push_back(csv.number(bid));
    require_bid_in_range(csv, csv.line(), bid, auction.bids.back(), auction);
    if (from_means) {
      const Rational completion = mean(csv, mjct);
      auction.capacities.push_back(
          reference::capacity(constraints, completion, mean(csv, mttf), terms.demand));
    } else if (!with_history) {
      auction.capacities.push_back(csv.number(capacity));
      require_not_negative(csv, csv.line(), capacity, auction.capacities.back());
    }
  }
  if (bids.workers.empty()) {
    csv.refuse_header("there are no bids below the header");
  }
  require_distinct(csv, worker, bids.workers, bids.lines);
  bids.notes = csv.notes();
  for (const char* term : {"demand", "ceiling", "floor"}) {
    if (csv.header().has(term)) {
      bids.notes.push_back(fmt::format("the bids' {0} column is ignored; --{0} sets it", term));
    }
  }
  return bids;
}

void require_fast_range(const CsvReader& csv, const Bids& bids) {
  const auto require = [&](const std::vector<Rational>& values, std::size_t column) {
    for (std::size_t place = 0; place < values.size(); ++place) {
      if (const std::optional<std::string> cause = out_of_fast_range(values[place])) {
        csv.refuse_at(bids.lines[place], column, *cause);
      }
    }
  };
  require(bids.auction.bids, bid);
  require(bids.auction.capacities, capacity);
}

}  // namespace tducb::cli
