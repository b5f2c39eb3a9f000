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

using checker::Field;
using checker::Question;
using checker::Side;
using reference::Rational;

Column column_of(const Field& field) {
  const bool is_text = !field.holds<checker::OneNumber>() && !field.holds<checker::OneCount>() &&
                       !(field.holds<checker::NumberList>() && field.is_per_offer());
  Column column{.name = field.is_per_offer() ? field.column : field.name,
                .required = field.is_per_offer() || is_text,
                .may_be_empty = !field.is_per_offer()};
  if (is_text || field.unit == checker::Unit::money) {
    column.content = is_text ? Content::name : Content::money;
  }
  return column;
}

std::vector<Column> columns_for(const checker::About& about) {
  std::vector<Column> columns{{.name = "job", .content = Content::name, .other_names = "auction"},
                              {.name = "worker", .content = Content::name, .other_names = "bidder"},
                              {.name = "bid", .content = Content::money, .required = true},
                              {.name = "capacity"},
                              {.name = "floor", .content = Content::money, .may_be_empty = true},
                              {.name = "ceiling", .content = Content::money, .may_be_empty = true}};
  std::ranges::transform(about.fields, std::back_inserter(columns), column_of);
  // What came of a ledger's auctions is no part of a request.
  for (const std::string_view name : {"allocation", "payment", "duration", "failed_at"}) {
    columns.push_back({.name = name, .content = Content::name, .may_be_empty = true});
  }
  return columns;
}

/// Whether a column of this name could be taken for a list of some market's request.
bool is_reserved(std::string_view heading) {
  return heading == "seed" || heading == "bids" || heading == "capacities" || heading == "owners" ||
         std::ranges::any_of(checker::all_fields(), [&](const Field& field) {
           return field.is_per_offer() && field.name == heading;
         });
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
        market_(*checker::market_of(plan)),
        columns_(columns_for(market_.about())),
        csv_(input, columns_, read_csv_settings(arguments, columns_)) {
    const CsvSettings settings = read_csv_settings(arguments, columns_);
    for (std::size_t field = 0; field < csv_.header().row.size(); ++field) {
      const std::string_view heading = csv_.header().row[field];
      if (is_reserved(heading) &&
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
  std::vector<Rational> list_in(const Field& field) {
    const std::string_view name = column_of(field).name;
    std::string text(csv_.text(column(name)));
    const bool has_decimal_comma =
        field.holds<checker::NumberList>() && csv_.dialect().decimal_mark == ',';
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
    Rows& rows =
        is_new ? auctions_.emplace_back(Rows{name, market_.question()}) : auctions_[place->second];
    Question& offers = rows.offers;
    rows.lines.push_back(csv_.line());
    offers.labels.push_back(has("worker") ? csv_.name(column("worker"))
                                          : std::to_string(rows.lines.size()));
    offers.bids.push_back(csv_.number(column("bid")));
    if (has("capacity")) {
      offers.capacities.push_back(read_quantity("capacity"));
    }
    read_term(rows, "floor");
    read_term(rows, "ceiling");
    for (const Field& field : market_.about().fields) {
      read_field(rows, field);
    }
    rows.places.push_back(others_.empty() ? 0 : others_.front().cells.size());
    for (Other& other : others_) {
      other.cells.emplace_back(csv_.field(other.field));
    }
  }

  void read_field(Rows& rows, const Field& field) {
    if (field.holds<checker::SideList>()) {
      field.as<checker::SideList>(rows.offers).push_back(read_side(field));
    } else if (field.holds<checker::SetList>()) {
      field.as<checker::SetList>(rows.offers).push_back(read_set(field));
    } else if (field.is_per_offer()) {
      field.as<checker::NumberList>(rows.offers).push_back(read_quantity(field.column));
    } else if (!field.holds<checker::NumberList>()) {
      read_term(rows, field.name);
    } else if (!csv_.text(column(field.name)).empty()) {
      keep_term(rows, field.name, list_in(field));
    }
  }

  Rational read_quantity(std::string_view name) {
    Rational value = csv_.number(column(name));
    require_not_negative(csv_, csv_.line(), column(name), CompactNumber(value));
    return value;
  }

  Side read_side(const Field& field) {
    const std::string side = lower_case(csv_.text(column(field.column)));
    if (side != "buy" && side != "buyer" && side != "sell" && side != "seller") {
      csv_.refuse(column(field.column), in_quotes(side) + " is neither buy nor sell");
    }
    return side.starts_with('b') ? Side::buy : Side::sell;
  }

  std::vector<std::size_t> read_set(const Field& field) {
    std::vector<std::size_t> items;
    for (const Rational& item : list_in(field)) {
      if (denominator(item) != 1 || item < 0 || item >= max_own_offers) {
        csv_.refuse(column(field.column), "items are whole numbers from 0, as in 0 2 3");
      }
      items.push_back(numerator(item).convert_to<std::size_t>());
    }
    return items;
  }

  void read_term(Rows& rows, std::string_view term) {
    if (CompactNumber number;
        has(term) && !csv_.text(column(term)).empty() && csv_.read_number(column(term), number)) {
      keep_term(rows, term, {number.exact()});
    }
  }

  /// Any row of an auction may state one of its terms, but they must agree.
  void keep_term(Rows& rows, std::string_view term, const std::vector<Rational>& value) {
    if (const auto& [before, line] = rows.terms.try_emplace(term, value, csv_.line()).first->second;
        before != value) {
      csv_.refuse(column(term), fmt::format("differs from line {}, in the same auction", line));
    }
  }

  /// The file's value, or else the option's.
  std::optional<Rational> term_of(const Rows& rows, std::string_view name,
                                  const std::optional<Rational>& option) {
    const auto found = rows.terms.find(name);
    if (found == rows.terms.end()) {
      return option;
    }
    const auto& [values, line] = found->second;
    if (option && *option != values.front() && overridden_.insert(name).second) {
      own_.warnings.push_back(fmt::format(
          "{}:{}: the file's {} of {} is used, and not --{} {}.", csv_.file_name(), line, name,
          reference::to_readable(values.front()), name, reference::to_readable(*option)));
    }
    return values.front();
  }

  void settle_term(Rows& rows, const Field& field) {
    if (field.holds<checker::OneNumber>()) {
      const bool is_given = field.range != nullptr && plan_.*field.range;
      field.as<checker::OneNumber>(rows.offers) = term_of(
          rows, field.name, is_given ? std::optional((plan_.*field.range)->least) : std::nullopt);
    } else if (field.holds<checker::NumberList>()) {
      field.as<checker::NumberList>(rows.offers) = rows.terms[field.name].first;
    } else if (const std::optional<Rational> count = term_of(rows, field.name, std::nullopt)) {
      if (denominator(*count) != 1 || *count < 1 || *count > max_own_offers) {
        csv_.refuse_at(rows.terms[field.name].second, column(field.name),
                       fmt::format("must be how many {} there are", field.name));
      }
      field.as<checker::OneCount>(rows.offers) = numerator(*count).convert_to<std::size_t>();
    }
  }

  void settle_terms(Rows& rows) {
    Question& offers = rows.offers;
    const std::optional<Rational> ceiling = term_of(rows, "ceiling", plan_.ceiling);
    if (!ceiling) {
      csv_.refuse_at(rows.lines.front(), column("bid"),
                     "its auction has no ceiling; give --ceiling, or a ceiling column");
    }
    offers.ceiling = *ceiling;
    offers.floor = term_of(rows, "floor", plan_.floor).value_or(0);
    for (const Field& field : market_.about().fields) {
      if (!field.is_per_offer()) {
        settle_term(rows, field);
      }
    }
    apply_defaults(offers, market_, plan_);
  }

  /// Each bidder's rows come together, best price first.
  std::vector<std::vector<std::size_t>> by_bidder(const Rows& rows) const {
    const Question& offers = rows.offers;
    if (!market_.about().several_offers) {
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
    if (market_.about().is_additive) {
      return bidders;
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
    std::vector<std::size_t> order;
    for (const std::vector<std::size_t>& own : bidders) {
      add_bidder(question, rows.offers, own);
      order.insert(order.end(), own.begin(), own.end());
    }
    for (const Other& other : others_) {
      const auto value_in = [&](std::size_t row) {
        const std::string& cell = other.cells[rows.places[row]];
        return !other.is_numeric ? checker::json::string(cell)
               : cell.empty()
                   ? checker::Json{}
                   : checker::number_json(*number_in_other(cell, csv_.dialect().decimal_mark));
      };
      question.others.emplace_back(other.heading,
                                   checker::json::line(checker::json::list(order, value_in)));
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
