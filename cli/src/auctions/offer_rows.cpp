#include "auctions/offer_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "ledger/columns.hpp"
#include "markets/table.hpp"
#include "render/figures.hpp"
#include "tables/bid_rules.hpp"
#include "tables/headings.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

using checker::Field;
using checker::Side;
using reference::Rational;

/// Rows are counted as they come for so many jobs at a time, and for all once the file has ended.
constexpr std::size_t most_jobs_counted = 1000;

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

std::vector<Column> columns_for(const checker::About& about, const TableUse& use) {
  const auto unread = [](std::string_view name) {
    return Column{.name = name, .content = Content::name, .may_be_empty = true};
  };
  std::vector<Column> columns{{.name = "job", .content = Content::name, .other_names = "auction"},
                              {.name = "worker", .content = Content::name, .other_names = "bidder"},
                              {.name = "bid", .content = Content::money, .required = true},
                              {.name = "capacity"},
                              {.name = "floor", .content = Content::money, .may_be_empty = true},
                              {.name = "ceiling", .content = Content::money, .may_be_empty = true},
                              unread("allocation"),
                              unread("payment")};
  // A default in place of a column that is there under another name would accuse honest records.
  if (use.is_records) {
    columns[offer_column::job] = ledger_columns[ledger_column::job];
    columns[offer_column::worker] = ledger_columns[ledger_column::worker];
    columns[offer_column::allocation] = ledger_columns[ledger_column::allocation];
    columns[offer_column::payment] = ledger_columns[ledger_column::payment];
    if (about.capacities == checker::Capacities::chosen) {
      columns[offer_column::capacity] = ledger_columns[ledger_column::capacity];
    }
  }
  std::ranges::transform(about.fields, std::back_inserter(columns), column_of);
  columns.insert(columns.end(), {unread("duration"), unread("failed_at")});
  return columns;
}

CsvSettings settings_for(const Arguments& arguments, std::span<const Column> columns,
                         const TableUse& use) {
  CsvSettings settings = read_csv_settings(arguments, columns);
  settings.trusts_full_rows = use.is_records;
  return settings;
}

std::map<std::string, Side> read_sides(const Arguments& arguments) {
  std::map<std::string, Side> sides;
  for (const std::string& entry : arguments.list("sides")) {
    const std::size_t equals = std::min(entry.find('='), entry.size());
    const std::string side = lower_case(trimmed(entry.substr(0, equals)));
    const std::string spelling =
        lower_case(trimmed(entry.substr(std::min(equals + 1, entry.size()))));
    if ((side != "buy" && side != "sell") || spelling.empty()) {
      arguments.refuse("sides", in_quotes(entry) + " is not of the form buy=TEXT or sell=TEXT");
    }
    if (!sides.emplace(spelling, side == "buy" ? Side::buy : Side::sell).second) {
      arguments.refuse("sides", in_quotes(spelling) + " is given twice");
    }
  }
  // "Offer" is left to the option, since some exchanges call every order one.
  for (const char* spelling : {"buy", "buyer", "b", "bid", "demand", "purchase"}) {
    sides.emplace(spelling, Side::buy);
  }
  for (const char* spelling : {"sell", "seller", "s", "ask", "supply", "sale"}) {
    sides.emplace(spelling, Side::sell);
  }
  return sides;
}

/// Whether a column of this name could be taken for a list of some market's request.
bool is_reserved(std::string_view heading) {
  return heading == "seed" || heading == "bids" || heading == "capacities" || heading == "owners" ||
         heading == "floor" || heading == "ceiling" ||
         std::ranges::any_of(checker::all_fields(), [&](const Field& field) {
           return field.is_per_offer() && field.name == heading;
         });
}

/// "Reserve price" is also "reserve_price", as it would be for a known column. Nothing if that is
/// no name for a parameter, or one that means something else in a request.
std::optional<std::string> plain_name(std::string_view heading) {
  const std::string name = simplified(heading);
  const bool is_taken = is_reserved(name) || name == "request" || name == "job" || name == "jobs" ||
                        name == "terms" ||
                        std::ranges::count(checker::all_fields(), name, &Field::name) > 0;
  const auto fits = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || !is_ascii(c); };
  return is_taken || !std::ranges::all_of(name, fits) ? std::nullopt
                                                      : std::optional(name == "id" ? "ids" : name);
}

}  // namespace

Option sides_option() {
  return {.name = "sides",
          .value = "SIDE=TEXT",
          .help = "How the column side spells buy and sell, as in buy=C,sell=V",
          .repeatable = true};
}

Option extra_columns_option() {
  return {.name = "extra-columns",
          .value = "HOW",
          .help =
              "How a program gets the columns that tducb does not know. literal sends bare "
              "numbers, or else the text, and under the heading only",
          .fallback = "converted",
          .choices = {"converted", "literal"}};
}

OfferRows::OfferRows(Input& input, const Arguments& arguments, checker::Plan plan, TableUse use)
    : plan_(std::move(plan)),
      market_(*checker::market_of(plan_)),
      use_(use),
      sends_literally_(arguments.text("extra-columns") == "literal"),
      sides_(read_sides(arguments)),
      columns_(columns_for(market_.about(), use)),
      csv_(input, columns_, settings_for(arguments, columns_, use)) {
  find_other_columns(settings_for(arguments, columns_, use));
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    options_.emplace_back(option_for(column));
  }
  const std::vector<Field>& fields = market_.about().fields;
  if (const auto sides = std::ranges::find_if(fields, &Field::holds<checker::SideList>);
      sides != fields.end()) {
    side_column_ = offer_column::fields + (sides - fields.begin());
  }
  Grouper grouper;
  std::string record;
  std::string job = "1";
  std::unordered_map<std::string, std::size_t> rows_so_far;  // Of the latest jobs.
  for (std::size_t* rows = nullptr; csv_.next();) {
    if (csv_.has(offer_column::job)) {
      job = csv_.name(offer_column::job);
    }
    start_row(record, csv_.line());
    put_text(record, job);
    read_row(record, job);
    // In records, spellings of one number share a key, so that they meet and can be refused.
    const bool goes_on =
        grouper.add(use_.is_records ? whole_number_in(job).value_or(job) : job, record);
    watch_dividers(goes_on);
    if (rows == nullptr || !goes_on) {
      if (rows_so_far.size() == most_jobs_counted && !rows_so_far.contains(job)) {
        rows_so_far.clear();
      }
      rows = &rows_so_far[job];
    }
    require_room(++*rows, csv_.line());  // At once, since a pipe may never end.
  }
  groups_ = std::move(grouper).finish();
  append(warnings_, csv_.warnings());
  append(warnings_, merged_shares_.warnings(csv_));
  append(warnings_, merged_payments_.warnings(csv_));
  settle_other_columns();
  warn_of_missing_columns();
}

void OfferRows::require_room(std::size_t rows, std::uint64_t line) const {
  if (rows > max_auction_offers) {
    csv_.refuse_at(line, offer_column::bid,
                   "its auction is over the limit of " + counted(max_auction_offers, "offer"));
  }
}

void OfferRows::find_other_columns(const CsvSettings& settings) {
  const Header& header = csv_.header();
  const std::vector<std::size_t> likely_dividers = header.unused(auction_headings);
  for (std::size_t field = 0; field < header.row.size(); ++field) {
    const std::string_view heading = header.row[field];
    if (heading.empty() || std::ranges::count(header.fields, std::optional(field)) > 0) {
      continue;
    }
    if (use_.is_records && std::ranges::count(likely_dividers, field) > 0) {
      dividers_.push_back({field});
    }
    const bool is_filter = std::ranges::any_of(settings.filters, [&](const RowFilter& filter) {
      return header.find(filter.heading) == field;
    });
    if (is_filter || !use_.passes_other_columns) {
      continue;
    }
    if (is_reserved(heading)) {
      csv_.refuse_header(
          "the column " + in_quotes(heading) +
          " has the name of a request's own field; rename it, or map it with --column");
    }
    const std::string name(heading == "id" ? "ids" : heading);  // A request has an id of its own.
    if (const auto twin = std::ranges::find(others_, name, &OtherColumn::name);
        twin != others_.end()) {
      csv_.refuse_header(
          header.row[twin->field()] == heading
              ? "the column " + in_quotes(heading) + " is there twice"
              : R"(the columns "id" and "ids" would both be sent as ids; rename one)");
    }
    others_.emplace_back(name, field);
  }
  name_other_columns();
}

/// Each goes by its heading as written, and by its plain name unless another column could too.
void OfferRows::name_other_columns() {
  std::map<std::string, int> claims;
  for (const OtherColumn& other : others_) {
    ++claims[plain_name(other.name()).value_or("")];
  }
  for (std::size_t place = 0; place < others_.size(); ++place) {
    const std::string& name = others_[place].name();
    other_names_.emplace_back(name, place);
    if (const auto plain = plain_name(name);
        !sends_literally_ && plain && *plain != name && claims[*plain] == 1) {
      other_names_.emplace_back(*plain, place);
    }
  }
}

/// A program that expects a column's text, or no such parameter, would go wrong in silence.
void OfferRows::settle_other_columns() {
  Warnings doubts;
  std::vector<std::string> changes;
  std::vector<std::string> with_commas;
  const auto heading = [&](const OtherColumn& other) {
    return csv_.header().quoted(other.field());
  };
  for (OtherColumn& other : others_) {
    other.settle(csv_, sends_literally_, doubts);
    if (!other.conversion().empty()) {
      changes.push_back(fmt::format("{} as {}", heading(other), other.conversion()));
    }
    if (other.presumes_comma(csv_)) {
      with_commas.push_back(heading(other));
    }
  }
  if (!use_.has_program) {
    return;
  }
  append(warnings_, doubts);
  for (const auto& [name, place] : other_names_) {
    if (name != others_[place].name()) {
      changes.push_back(heading(others_[place]) + " also under the name " + harmless(name));
    }
  }
  if (!changes.empty()) {
    notes_.push_back(
        fmt::format("{}: the program gets {}; if it expects columns as they are written, give "
                    "--extra-columns literal",
                    csv_.file_name(), joined(changes)));
  }
  if (!with_commas.empty()) {
    notes_.push_back(
        fmt::format("{}: the program gets {} as numbers with decimal commas, going by the "
                    "semicolons; if they are lists, give --decimal point",
                    csv_.file_name(), joined(with_commas)));
  }
}

std::optional<Rational> OfferRows::option_for(std::size_t column) const {
  if (column == offer_column::floor || column == offer_column::ceiling) {
    return column == offer_column::floor ? plan_.floor : plan_.ceiling;
  }
  const std::vector<Field>& fields = market_.about().fields;
  if (column < offer_column::fields || column >= offer_column::fields + fields.size()) {
    return std::nullopt;
  }
  const Field& field = fields[column - offer_column::fields];
  return field.range != nullptr && plan_.*field.range ? std::optional((plan_.*field.range)->least)
                                                      : std::nullopt;
}

/// True if the row's payment is a merged cell that an earlier step of its bidder has counted.
bool OfferRows::follow_merged_cells(std::string_view job) {
  if (csv_.packing() != Packing::workbook) {
    return false;
  }
  const std::string_view side = side_column_ && read_side(*side_column_) == Side::buy ? "buy" : "";
  const auto repeats = [&](MergedAmounts& amounts) {
    return amounts.repeats(csv_, job, csv_.text(offer_column::worker), side);
  };
  if (repeats(merged_capacities_) &&
      std::ranges::count(warnings_, "merged-amount", &Warning::kind) == 0) {
    warnings_.push_back(
        {.kind = "merged-amount",
         .message = fmt::format("{}:{}: a capacity is merged over several offers of one bidder, "
                                "and counts in full for each; if it is their total, give each its "
                                "own cell",
                                csv_.file_name(), csv_.line()),
         .line = csv_.line()});
  }
  if (use_.is_records && repeats(merged_shares_)) {
    csv_.refuse(offer_column::allocation,
                "the cell is merged over several offers of one bidder, so it does not say how much "
                "each of them got; give each its own cell");
  }
  if (!use_.is_records || use_.payments_are_per_unit || !repeats(merged_payments_)) {
    return false;
  }
  if (notes_.empty()) {
    notes_.push_back(fmt::format(
        "{}:{}: a payment that is merged over several offers of one bidder counts once, as their "
        "total; if payments are prices for each unit, give --payments per-unit",
        csv_.file_name(), csv_.line()));
  }
  return true;
}

void OfferRows::read_row(std::string& record, std::string_view job) {
  const bool is_paid_above = follow_merged_cells(job);
  put_text(record, csv_.has(offer_column::worker) ? csv_.name(offer_column::worker) : "");
  put_number(record, csv_.compact_number(offer_column::bid));
  if (csv_.has(offer_column::capacity)) {
    put_quantity(record, offer_column::capacity);
  } else {
    put_text(record, {});
  }
  put_term(record, offer_column::floor);
  put_term(record, offer_column::ceiling);
  for (const std::size_t column : {offer_column::allocation, offer_column::payment}) {
    // What came of an auction is no part of a request.
    if (use_.is_records && (column != offer_column::payment || !is_paid_above)) {
      put_term(record, column);
    } else {
      put_text(record, {});
    }
  }
  for (std::size_t column = offer_column::fields; const Field& field : market_.about().fields) {
    put_field(record, column++, field);
  }
  for (OtherColumn& other : others_) {
    put_field_as_written(record, csv_, other.field());
    other.watch(csv_);
  }
}

void OfferRows::put_quantity(std::string& record, std::size_t column) {
  const CompactNumber number = csv_.compact_number(column);
  require_not_negative(csv_, csv_.line(), column, number);
  put_number(record, number);
}

/// A number that may be missing. It wins over an option, with a warning.
void OfferRows::put_term(std::string& record, std::size_t column) {
  CompactNumber number;
  if (csv_.text(column).empty() || !csv_.read_number(column, number)) {
    put_text(record, {});
    return;
  }
  put_number(record, number);
  if (std::optional<CompactNumber>& option = options_[column]; option && *option != number) {
    warnings_.push_back(
        {.kind = "conflict",
         .message = fmt::format("{0}:{1}: the file's {2} of {3} is used, and not --{2} {4}",
                                csv_.file_name(), csv_.line(), columns_[column].name,
                                readable(number), readable(*option)),
         .line = csv_.line()});
    option.reset();
  }
}

void OfferRows::put_field(std::string& record, std::size_t column, const Field& field) {
  if (field.holds<checker::SideList>()) {
    put_text(record, checker::side_names.at(static_cast<std::size_t>(read_side(column))));
  } else if (columns_[column].content == Content::name) {
    put_field_as_written(record, csv_, *csv_.header().fields[column]);
  } else if (field.is_per_offer()) {
    put_quantity(record, column);
  } else {
    put_term(record, column);
  }
}

Side OfferRows::read_side(std::size_t column) const {
  const auto side = sides_.find(lower_case(csv_.text(column)));
  if (side == sides_.end()) {
    csv_.refuse(column, in_quotes(csv_.text(column)) +
                            " is neither buy nor sell; say how the file spells them, as in --sides "
                            "buy=C,sell=V");
  }
  return side->second;
}

void OfferRows::watch_dividers(bool is_same_auction) {
  for (auto divider = dividers_.begin(); divider != dividers_.end();) {
    const std::string_view cell = csv_.field(divider->field);
    if (!is_same_auction || cell.empty() || divider->last.empty() || cell == divider->last) {
      divider++->last = cell;
      continue;
    }
    warnings_.push_back(
        {.kind = "several-auctions",
         .message = fmt::format("{}:{}: the column {} has both {} and {} in one job, and its rows "
                                "are audited as rivals; if they are not, choose some with --where",
                                csv_.file_name(), csv_.line(), csv_.header().quoted(divider->field),
                                in_quotes(divider->last), in_quotes(cell)),
         .line = csv_.line()});
    divider = dividers_.erase(divider);
  }
}

void OfferRows::warn_of_missing_columns() {
  const auto warn = [&](std::string_view kind, const std::string& cause) {
    warnings_.push_back({kind, csv_.file_name() + ": " + cause});
  };
  if (!csv_.has(offer_column::capacity) && market_.about().takes("capacities") &&
      !plan_.capacities && plan_.quantities != checker::Quantities::unit) {
    warn("no-capacities",
         "there is no capacity column, so each offer is taken as one unit. --column "
         "capacity=HEADER names one");
  }
  if (!csv_.has(offer_column::worker) && std::ranges::any_of(others_, &OtherColumn::holds_text)) {
    warn("unread-names",
         "there is no worker column, so each row is taken as a bidder of its own. --column "
         "worker=HEADER names one");
  }
  if (const std::vector<std::size_t> likely = csv_.header().unused(auction_headings);
      !csv_.has(offer_column::job) && !likely.empty() && !use_.is_records) {
    warn("several-auctions", "there is no job column, so all rows are taken as one auction. If " +
                                 in_quotes(csv_.header().row[likely.front()]) +
                                 " tells auctions apart, give --column job=HEADER");
  }
}

std::size_t OfferRows::count_rows(std::uint64_t auction) const {
  std::size_t rows = 0;
  for (RecordFile::Cursor cursor = groups_.group(auction); cursor.next();) {
    ++rows;
  }
  return rows;
}

std::vector<OfferRow> OfferRows::rows_of(std::uint64_t auction) const {
  std::vector<OfferRow> rows;
  RecordFile::Cursor cursor = groups_.group(auction);
  while (const std::optional<std::string_view> record = cursor.next()) {
    rows.emplace_back(*record);
    require_room(rows.size(), rows.back().line());
  }
  return rows;
}

std::vector<Rational> OfferRows::list_in(const OfferRow& row, std::size_t column) const {
  std::string text(row.text(column));
  const bool may_have_decimals =
      market_.about().fields[column - offer_column::fields].holds<checker::NumberList>() &&
      !row.is_stored_number(column);
  // Where nothing else shows the mark, "1 0,4" does: spaces part the list, and commas do not.
  const bool shows_comma =
      contains(text, ',') && !contains(text, '.') && text.find(", ") == std::string::npos &&
      (text.starts_with("0,") || text.find_first_of(" ;|") != std::string::npos);
  const bool has_decimal_comma =
      may_have_decimals && csv_.decimal_mark().value_or(shows_comma ? ',' : '.') == ',';
  std::ranges::replace_if(
      text, [&](char c) { return contains("[]{}();|+\t", c) || (c == ',' && !has_decimal_comma); },
      ' ');
  std::vector<Rational> values;
  for (const std::string_view word : split(text, ' ')) {
    if (!word.empty()) {
      values.push_back(csv_.value_of(replaced(word, ",", "."), row.line(), column));
    }
  }
  return values;
}

std::vector<std::pair<std::string, std::string>> OfferRows::others_in(
    std::span<const OfferRow* const> rows) const {
  std::vector<std::pair<std::string, std::string>> lists;
  for (const auto& [name, place] : other_names_) {
    const OtherColumn& other = others_[place];
    const std::size_t cell = offer_column::fields + market_.about().fields.size() + place;
    const auto value_in = [&](const OfferRow* row) { return other.value_in(*row, cell); };
    lists.emplace_back(name, checker::json::line(checker::json::list(rows, value_in)));
  }
  return lists;
}

}  // namespace tducb::cli
