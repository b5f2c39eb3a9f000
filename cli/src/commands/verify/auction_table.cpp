// A table with a row for each offer, in which the column `job` separates auctions.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "commands/verify/own_auctions.hpp"
#include "formats/request.hpp"
#include "markets/table.hpp"
#include "questions/text.hpp"
#include "tables/bid_rules.hpp"
#include "tables/reader.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using checker::Question;
using checker::Side;
using reference::Rational;

/// Each column, with the field of a request that a market must have for it to be read.
constexpr auto auction_columns = std::to_array<std::pair<Column, std::string_view>>({
    {{.name = "job", .content = Content::name, .other_names = "auction"}, ""},
    {{.name = "worker", .content = Content::name, .other_names = "bidder"}, ""},
    {{.name = "bid", .content = Content::money, .required = true}, ""},
    {{.name = "capacity"}, ""},
    {{.name = "floor", .content = Content::money, .may_be_empty = true}, ""},
    {{.name = "ceiling", .content = Content::money, .may_be_empty = true}, ""},
    {{.name = "demand", .may_be_empty = true}, "demand"},
    {{.name = "supply", .may_be_empty = true}, "supply"},
    {{.name = "budget", .content = Content::money, .may_be_empty = true}, "budget"},
    {{.name = "items", .may_be_empty = true}, "items"},
    {{.name = "side", .content = Content::name, .required = true}, "sides"},
    {{.name = "weight", .required = true}, "weights"},
    {{.name = "slots", .content = Content::name, .required = true, .may_be_empty = true}, "slots"},
    {{.name = "bundle", .content = Content::name, .required = true}, "bundles"},
    // What came of a ledger's auctions is no part of a request.
    {{.name = "allocation", .content = Content::name, .may_be_empty = true}, ""},
    {{.name = "payment", .content = Content::name, .may_be_empty = true}, ""},
    {{.name = "duration", .content = Content::name, .may_be_empty = true}, ""},
    {{.name = "failed_at", .content = Content::name, .may_be_empty = true}, ""},
});

constexpr auto reserved_headings = std::to_array<std::string_view>(
    {"seed", "bids", "capacities", "owners", "sides", "weights", "bundles"});

std::vector<Column> columns_for(const checker::About& about) {
  std::vector<Column> columns;
  for (const auto& [column, field] : auction_columns) {
    if (field.empty() || std::ranges::count(about.fields, field) > 0) {
      columns.push_back(column);
    }
  }
  return columns;
}

/// A cell's number, if it is one that a program would want as such. "007" is a name.
std::optional<Rational> number_in_other(std::string cell, char decimal_mark) {
  if ((cell.size() > 1 && cell[0] == '0' && is_digit(cell[1])) || contains(cell, '/') ||
      (decimal_mark == ',' && contains(cell, '.'))) {
    return std::nullopt;
  }
  std::ranges::replace(cell, decimal_mark, '.');
  try {
    return reference::parse_number(cell);
  } catch (const reference::InvalidInput&) {
    return std::nullopt;
  }
}

class AuctionTable {
 public:
  AuctionTable(Input& input, const Arguments& arguments, const checker::Plan& plan)
      : plan_(plan),
        market_(*checker::market_named(plan.market)),
        columns_(columns_for(market_.about())),
        csv_(input, columns_, read_csv_settings(arguments, columns_)) {
    const CsvSettings settings = read_csv_settings(arguments, columns_);
    for (std::size_t field = 0; field < csv_.header().row.size(); ++field) {
      const std::string_view heading = csv_.header().row[field];
      if (std::ranges::count(reserved_headings, heading) > 0 &&
          std::ranges::count(csv_.header().fields, std::optional(field)) == 0) {
        csv_.refuse_header(
            "the column " + in_quotes(heading) +
            " has the name of a request's own field; rename it, or map it with --column");
      }
      const bool is_filter = std::ranges::any_of(settings.filters, [&](const RowFilter& filter) {
        return csv_.header().find(filter.heading) == field;
      });
      if (!heading.empty() && !is_filter &&
          std::ranges::count(csv_.header().fields, std::optional(field)) == 0) {
        if (std::ranges::count(others_, heading, &Other::heading) > 0) {
          csv_.refuse_header("the column " + in_quotes(heading) + " is there twice");
        }
        // A request has an id of its own.
        others_.push_back({heading == "id" ? "ids" : std::string(heading), field});
      }
    }
  }

  OwnAuctions read() && {
    for (std::size_t rows = 0; csv_.next(); ++rows) {
      if (rows == max_own_offers) {
        csv_.refuse(column("bid"),
                    "the file has more than the limit of " + counted(max_own_offers, "offer"));
      }
      read_row();
    }
    if (auctions_.empty()) {
      csv_.refuse_header("there are no bids below the header");
    }
    for (Other& other : others_) {
      other.is_numeric = std::ranges::all_of(other.cells, [&](const std::string& cell) {
        return cell.empty() || number_in_other(cell, csv_.dialect().decimal_mark);
      });
    }
    std::ranges::for_each(auctions_, [&](Rows& rows) { finish(rows); });
    warn();
    tell_notes(csv_.notes());
    return std::move(own_);
  }

 private:
  /// A column that we do not know.
  struct Other {
    std::string heading;
    std::size_t field;
    std::vector<std::string> cells;
    bool is_numeric = false;
  };

  /// One auction, in the order of the file.
  struct Rows {
    std::string name;
    Question offers;
    std::vector<std::uint64_t> lines;
    std::vector<std::size_t> places;  // In the cells of the other columns.
    std::map<std::string_view, std::pair<std::vector<Rational>, std::uint64_t>>
        terms;  // With the line that gave it.
  };

  [[nodiscard]] std::size_t column(std::string_view name) const {
    return static_cast<std::size_t>(std::ranges::find(columns_, name, &Column::name) -
                                    columns_.begin());
  }
  [[nodiscard]] bool has(std::string_view name) const {
    return column(name) < columns_.size() && csv_.has(column(name));
  }

  /// "0 2", "0;2" and "[0, 2]" are all the same list.
  std::vector<Rational> list_in(std::string_view name) {
    std::string text(csv_.text(column(name)));
    const bool has_decimal_comma = name == "slots" && csv_.dialect().decimal_mark == ',';
    std::ranges::replace_if(
        text,
        [&](char c) { return contains("[]{}();|+\t", c) || (c == ',' && !has_decimal_comma); },
        ' ');
    std::vector<Rational> values;
    for (const std::string_view word : split(text, ' ')) {
      if (!word.empty()) {
        values.push_back(csv_.value_of(replaced(word, ",", "."), csv_.line(), column(name)));
      }
    }
    return values;
  }

  void read_row() {
    const std::string name = has("job") ? csv_.name(column("job")) : "1";
    const auto [place, is_new] = places_.try_emplace(name, auctions_.size());
    Rows& rows = is_new ? auctions_.emplace_back(Rows{name}) : auctions_[place->second];
    Question& offers = rows.offers;
    rows.lines.push_back(csv_.line());
    offers.labels.push_back(has("worker") ? csv_.name(column("worker"))
                                          : std::to_string(rows.lines.size()));
    offers.bids.push_back(csv_.number(column("bid")));
    for (const auto& [heading, values] :
         {std::pair{"capacity", &offers.capacities}, {"weight", &offers.weights}}) {
      if (has(heading)) {
        values->push_back(csv_.number(column(heading)));
        require_not_negative(csv_, csv_.line(), column(heading), CompactNumber(values->back()));
      }
    }
    if (has("side")) {
      offers.sides.push_back(read_side());
    }
    if (has("bundle")) {
      offers.bundles.push_back(read_bundle());
    }
    for (const std::string_view term :
         {"floor", "ceiling", "demand", "supply", "budget", "items", "slots"}) {
      read_term(rows, term);
    }
    rows.places.push_back(others_.empty() ? 0 : others_.front().cells.size());
    for (Other& other : others_) {
      other.cells.emplace_back(csv_.field(other.field));
    }
  }

  Side read_side() {
    const std::string side = lower_case(csv_.text(column("side")));
    if (side != "buy" && side != "buyer" && side != "sell" && side != "seller") {
      csv_.refuse(column("side"), in_quotes(side) + " is neither buy nor sell");
    }
    return side.starts_with('b') ? Side::buy : Side::sell;
  }

  std::vector<std::size_t> read_bundle() {
    std::vector<std::size_t> items;
    for (const Rational& item : list_in("bundle")) {
      if (denominator(item) != 1 || item < 0 || item >= max_own_offers) {
        csv_.refuse(column("bundle"), "items are whole numbers from 0, as in 0 2 3");
      }
      items.push_back(numerator(item).convert_to<std::size_t>());
    }
    return items;
  }

  /// Any row of an auction may state one of its terms, but they must agree.
  void read_term(Rows& rows, std::string_view term) {
    CompactNumber number;
    if (!has(term) || csv_.text(column(term)).empty() ||
        (term != "slots" && !csv_.read_number(column(term), number))) {
      return;
    }
    const std::vector<Rational> value =
        term == "slots" ? list_in(term) : std::vector{number.exact()};
    if (const auto& [before, line] = rows.terms.try_emplace(term, value, csv_.line()).first->second;
        before != value) {
      csv_.refuse(column(term), fmt::format("differs from line {}, in the same auction", line));
    }
  }

  void settle_terms(Rows& rows) {
    const auto term = [&](std::string_view name,
                          const std::optional<Rational>& option) -> std::optional<Rational> {
      const auto found = rows.terms.find(name);
      if (found != rows.terms.end() && option && *option != found->second.first.front() &&
          overridden_.insert(name).second) {
        own_.warnings.push_back(fmt::format("{}:{}: the file's {} of {} is used, and not --{} {}.",
                                            csv_.file_name(), found->second.second, name,
                                            reference::to_readable(found->second.first.front()),
                                            name, reference::to_readable(*option)));
      }
      return found == rows.terms.end() ? option : found->second.first.front();
    };
    const auto one = [](const std::optional<checker::Range<Rational>>& range) {
      return range ? std::optional(range->least) : std::nullopt;
    };
    Question& offers = rows.offers;
    const std::optional<Rational> ceiling = term("ceiling", plan_.ceiling);
    if (!ceiling) {
      csv_.refuse_at(rows.lines.front(), column("bid"),
                     "its auction has no ceiling; give --ceiling, or a ceiling column");
    }
    offers.ceiling = *ceiling;
    offers.floor = term("floor", plan_.floor).value_or(0);
    offers.demand = term("demand", one(plan_.demand));
    offers.supply = term("supply", one(plan_.supply));
    offers.budget = term("budget", one(plan_.budget));
    if (const std::optional<Rational> items = term("items", std::nullopt)) {
      if (denominator(*items) != 1 || *items < 1 || *items > max_own_offers) {
        csv_.refuse_at(rows.terms["items"].second, column("items"),
                       "must be how many items there are");
      }
      offers.items = numerator(*items).convert_to<std::size_t>();
    }
    offers.slots = rows.terms["slots"].first;
    apply_defaults(offers, market_, plan_);
  }

  /// Each bidder's rows come together, best price first.
  std::vector<std::vector<std::size_t>> by_bidder(const Rows& rows) const {
    const Question& offers = rows.offers;
    if (!market_.about().takes("offers")) {
      require_distinct(csv_, column("worker"), offers.labels, rows.lines);
    }
    std::map<std::string_view, std::size_t> numbers;
    std::vector<std::vector<std::size_t>> bidders;
    for (std::size_t row = 0; row < offers.bids.size(); ++row) {
      require_bid_in_range(
          csv_, rows.lines[row], column("bid"), CompactNumber(offers.bids[row]),
          {CompactNumber(), CompactNumber(offers.floor), CompactNumber(offers.ceiling)});
      const auto [number, is_new] = numbers.try_emplace(offers.labels[row], bidders.size());
      std::vector<std::size_t>& own = is_new ? bidders.emplace_back() : bidders[number->second];
      if (!own.empty() && market_.side(offers, own.front()) != market_.side(offers, row)) {
        csv_.refuse_at(
            rows.lines[row], column("side"),
            fmt::format("this bidder is on the other side on line {}", rows.lines[own.front()]));
      }
      own.push_back(row);
    }
    for (std::vector<std::size_t>& own : bidders) {
      const bool sells = market_.side(offers, own.front()) == Side::sell;
      std::ranges::stable_sort(
          own, {}, [&](std::size_t row) { return sells ? offers.bids[row] : -offers.bids[row]; });
    }
    return bidders;
  }

  void finish(Rows& rows) {
    settle_terms(rows);
    const std::vector<std::vector<std::size_t>> bidders = by_bidder(rows);
    if (bidders.size() < rows.lines.size()) {
      rows.offers.owners.resize(rows.lines.size());  // So that add_bidder() numbers them.
    }
    Question question = without_offers(rows.offers);
    for (const std::vector<std::size_t>& own : bidders) {
      add_bidder(question, rows.offers, own);
    }
    for (const Other& other : others_) {
      std::vector<std::string> values;
      for (const std::vector<std::size_t>& own : bidders) {
        std::ranges::transform(
            own, std::back_inserter(values), [&](std::size_t row) -> std::string {
              const std::string& cell = other.cells[rows.places[row]];
              return !other.is_numeric ? properties::detail::json_string(cell)
                     : cell.empty()    ? "null"
                                       : checker::number_text(
                                          *number_in_other(cell, csv_.dialect().decimal_mark));
            });
      }
      question.others.emplace_back(other.heading, '[' + joined(values) + ']');
    }
    if (const std::string fault = add_auction(own_, rows.name, std::move(question), plan_);
        !fault.empty()) {
      throw Error(fmt::format("{}:{}: in auction {}, {}", csv_.file_name(), rows.lines.front(),
                              in_quotes(rows.name), fault));
    }
  }

  void warn() {
    for (const Warning& warning : csv_.warnings()) {
      own_.warnings.push_back(warning.message + '.');
    }
    const auto warn_of = [&](const std::string& cause) {
      own_.warnings.push_back(csv_.file_name() + ": " + cause);
    };
    if (!has("capacity") && market_.about().takes("capacities") && !plan_.capacities &&
        plan_.quantities != checker::Quantities::unit) {
      warn_of(
          "there is no capacity column, so each offer is taken as one unit. --column "
          "capacity=HEADER names one.");
    }
    if (!has("worker") && std::ranges::count(others_, false, &Other::is_numeric) > 0) {
      warn_of(
          "there is no worker column, so each row is taken as a bidder of its own. --column "
          "worker=HEADER names one.");
    }
    if (const std::vector<std::size_t> likely = csv_.header().unused(auction_headings);
        !has("job") && !likely.empty()) {
      warn_of("there is no job column, so all rows are taken as one auction. If " +
              in_quotes(csv_.header().row[likely.front()]) +
              " tells auctions apart, give --column job=HEADER.");
    }
  }

  const checker::Plan& plan_;
  const checker::Market& market_;
  std::vector<Column> columns_;
  CsvReader csv_;
  std::vector<Other> others_;
  std::vector<Rows> auctions_;
  std::map<std::string, std::size_t> places_;
  std::set<std::string_view> overridden_;
  OwnAuctions own_;
};

}  // namespace

OwnAuctions read_auction_table(Input& input, const Arguments& arguments,
                               const checker::Plan& plan) {
  return AuctionTable(input, arguments, plan).read();
}

}  // namespace tducb::cli
