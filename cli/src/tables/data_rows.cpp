#include "tables/data_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "status.hpp"
#include "tables/headings.hpp"
#include "tables/names.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t most_values_shown = 8;

std::string all_in_quotes(const std::vector<std::string>& texts,
                          std::string_view separator = ", ") {
  std::vector<std::string> quoted(texts.size());
  std::ranges::transform(texts, quoted.begin(), in_quotes);
  return joined(quoted, separator);
}

/// A workbook often opens with a sheet of notes, and the table is on a later one.
Header header_of(const Unpacked& file, LineReader& lines, std::span<const Column> columns,
                 const CsvSettings& settings) {
  try {
    return read_header(lines, columns, settings,
                       file.packing == Packing::workbook ? std::optional(',') : std::nullopt);
  } catch (const Error& error) {
    if (file.other_sheets.empty() || error.status() != Exit::bad_input) {
      throw;
    }
    throw Error(fmt::format("{}; the workbook also has {}, and --sheet chooses one", error.what(),
                            all_in_quotes(file.other_sheets)));
  }
}

/// Mechanical Turk ends its header with two columns for the requester to fill in. Its rows stop
/// before those, and before any last answers that were left blank.
std::size_t fewest_fields(const Row& header) {
  const std::vector<std::string> headings = simplified(header);
  std::size_t fields = header.filled();
  if (fields < 3 || headings[fields - 2] != "approve" || headings[fields - 1] != "reject") {
    return fields;
  }
  fields -= 2;
  while (fields > 1 && headings[fields - 1].starts_with("answer.")) {
    --fields;
  }
  return fields;
}

}  // namespace

DataRows::DataRows(Input& input, std::span<const Column> columns, const CsvSettings& settings)
    : columns_(columns),
      settings_(settings),
      unpacked_(unpack(input, settings.sheet)),
      lines_(unpacked_.text ? *unpacked_.text : input,
             packing() == Packing::workbook ? fmt::format("{}[{}]", input.name(), unpacked_.sheet)
                                            : input.name(),
             packing() == Packing::workbook ? "UTF-8" : settings.encoding),
      header_(header_of(unpacked_, lines_, columns, settings)),
      parser_(header_.separator),
      named_fields_(header_.row.filled()),
      fewest_fields_(fewest_fields(header_.row)) {
  if (settings.sheet && packing() != Packing::workbook && !settings.headers_are_shared) {
    throw Error(input.name() + ": --sheet was given, but this is no workbook");
  }
  if (!unpacked_.other_sheets.empty()) {
    warnings_.push_back(
        {"other-sheets",
         fmt::format("{}: only the sheet {} was read, and not {}; --sheet chooses one",
                     input.name(), in_quotes(unpacked_.sheet),
                     all_in_quotes(unpacked_.other_sheets))});
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (header_.fields[column] && columns[column].content == Content::name) {
      name_fields_.push_back(*header_.fields[column]);
    }
  }
  currency_fields_ = header_.unused(
      "currency ccy curr bid_currency price_currency payment_currency waehrung währung devise "
      "moneda valuta");
  locate_filters();
}

void DataRows::locate_filters() {
  for (const RowFilter& wanted : settings_.filters) {
    const auto mapped = settings_.headers.find(lower_case(wanted.heading));
    std::optional<std::size_t> field = header_.find(wanted.heading);
    if (!field && mapped != settings_.headers.end()) {
      field = header_.find(mapped->second);
    }
    if (field) {
      Filter& filter = filters_.emplace_back(Filter{*field});
      filter.wording =
          harmless(header_.row[*field]) + " is " + all_in_quotes(wanted.values, " or ");
      std::ranges::transform(wanted.values, std::back_inserter(filter.keys), loose_key);
    } else if (!settings_.headers_are_shared) {
      lines_.refuse(header_.row.line,
                    fmt::format("--where: no column is named {}; the header has {}",
                                in_quotes(wanted.heading), header_.listed()));
    }
  }
}

bool DataRows::Filter::passes(std::string_view cell) {
  if (last != cell) {
    last = cell;
    last_passed = std::ranges::count(keys, loose_key(name_in_cell(cell))) > 0;
    if (seen.size() < most_values_shown && std::ranges::count(seen, cell) == 0) {
      seen.emplace_back(cell);
    }
  }
  return last_passed;
}

void DataRows::refuse_filters() const {
  std::vector<std::string> wanted;
  std::vector<std::string> seen;
  for (const Filter& filter : filters_) {
    wanted.push_back(filter.wording);
    seen.push_back(fmt::format("{} has {}{}", harmless(header_.row[filter.field]),
                               all_in_quotes(filter.seen),
                               filter.seen.size() == most_values_shown ? ", ..." : ""));
  }
  lines_.refuse(header_.row.line, fmt::format("--where: there is no row in which {}; {}",
                                              joined(wanted, " and "), joined(seen, "; ")));
}

bool DataRows::is_header(const Row& row) const {
  for (std::size_t field = named_fields_; field-- > 0;) {
    if (field >= row.size() || !same_but_for_case(row[field], header_.row[field])) {
      return false;
    }
  }
  return true;
}

void DataRows::warn_once(std::string_view kind, std::uint64_t line, const std::string& cause) {
  if (std::ranges::count(warnings_, kind, &Warning::kind) == 0) {
    warnings_.push_back({.kind = kind,
                         .message = fmt::format("{}:{}: {}", lines_.name(), line, cause),
                         .line = line});
  }
}

/// Two stray quotes make one valid field of all the rows between them.
void DataRows::check_quotes(const Row& row) {
  for (std::size_t field = 0; field < row.size() && named_fields_ > 1; ++field) {
    const std::size_t first_break = row[field].find_first_of("\r\n");
    if (first_break != std::string_view::npos &&
        std::cmp_greater_equal(std::ranges::count(row[field], header_.separator) + 1,
                               named_fields_)) {
      warn_once("rows-in-quotes", row.line,
                fmt::format("column {} is in quotes up to line {}, and seems to hold other rows, "
                            "which were not read",
                            field + 1, lines_.line()));
    }
  }
}

/// People often write a group's name only in its first row, and a filter then loses the others.
bool DataRows::passes_filters(const Row& row) {
  bool is_unwanted = false;
  std::optional<std::size_t> blank;
  for (Filter& filter : filters_) {
    const std::string_view cell = filter.field < row.size() ? row[filter.field] : "";
    if (filter.passes(cell)) {
      continue;
    }
    if (cell.empty() || row.traits_of(filter.field).has_no_value) {
      blank = filter.field;
    } else {
      is_unwanted = true;
    }
  }
  if (blank && !is_unwanted && labelled(row).label <= Label::doubtful) {
    warn_once("empty-filter", row.line,
              fmt::format("column {} has no value, so --where leaves this row out, and any others "
                          "like it; if they belong to the group above, fill the column in",
                          in_quotes(header_.row[*blank])));
  }
  return !blank && !is_unwanted;
}

/// Cells are merged to make one record two rows high, but also to say that two records are alike.
void DataRows::watch_tall_row(const Row& row) {
  bool is_all_from_above = true;
  bool has_number = false;
  std::optional<unsigned> bottom;  // The last row that all the numbers which a row needs reach.
  CellTraits worker;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (cell(row, column).empty()) {
      continue;
    }
    const CellTraits own = traits(row, column);
    is_all_from_above =
        is_all_from_above && own.merged_from != 0 && own.merged_from <= last_kept_line_;
    if (columns_[column].content == Content::name) {
      worker = columns_[column].name == "worker" ? own : worker;
      continue;
    }
    has_number = true;
    if (!columns_[column].may_be_empty) {
      bottom = std::min(bottom.value_or(own.merged_to), own.merged_to);
    }
  }
  if (is_all_from_above && has_number) {
    warn_once(
        "merged-rows", row.line,
        "this row is merged with the one above in every column that tducb knows, and counts as "
        "a row of its own; if the two are one record, put it on one row");
  }
  const bool is_one_workers = worker.merged_from == row.line && worker.merged_to == bottom;
  covered_line_ = bottom > row.line && !is_one_workers ? row.line + 1 : 0;
}

/// A line with no cell of its own is never read.
void DataRows::check_covered_line(std::uint64_t next_line) {
  if (const std::uint64_t line = std::exchange(covered_line_, 0); line != 0 && line < next_line) {
    warn_once("merged-rows", line,
              "this row has only cells that are merged with the one above, and counts as part of "
              "it; if it is an offer of its own, unmerge its bid and fill it in");
  }
}

void DataRows::watch_split_cells(const Row& row, bool is_kept) {
  for (std::size_t column = 0; column < columns_.size() && !row.traits.empty(); ++column) {
    const std::uint64_t top = traits(row, column).merged_from;
    if (top != 0 && top <= (is_kept ? last_filtered_line_ : last_kept_line_) &&
        split_lines_[column] == 0 && !is_nothing(cell(row, column))) {
      split_lines_[column] = row.line;
    }
  }
  (is_kept ? last_kept_line_ : last_filtered_line_) = row.line;
}

void DataRows::watch_currency(std::string_view currency) {
  if (currency.empty() || currency == currency_ || says_nothing(currency)) {
    return;
  }
  if (currency_.empty()) {
    currency_ = currency;
    currency_line_ = row_.line;
  } else if (!may_be_one_currency(currency, currency_)) {
    warn_once("several-currencies", row_.line,
              fmt::format("this row has money in {}, and line {} in {}, but all amounts were taken "
                          "as one currency; convert them",
                          in_quotes(currency), currency_line_, in_quotes(currency_)));
  }
}

void DataRows::watch_currencies() {
  for (const std::size_t field : currency_fields_) {
    watch_currency(field < row_.size() ? row_[field] : "");
  }
  for (std::size_t column = 0; column < columns_.size() && !row_.traits.empty(); ++column) {
    if (columns_[column].content == Content::money) {
      watch_currency(traits(row_, column).currency);
    }
  }
}

bool DataRows::read(Row& row) {
  while (read_row(lines_, parser_, row)) {
    check_covered_line(row.line);
    if (lines_.line() > row.line) {
      check_quotes(row);
    }
    if (is_header(row)) {
      ++repeated_headers_;
      continue;
    }
    if (unpacked_.traits != nullptr) {
      row.traits = unpacked_.traits->take_traits(row.line);
    }
    const bool is_kept = filters_.empty() || passes_filters(row);
    if (is_kept && !row.traits.empty()) {
      watch_tall_row(row);
    }
    watch_split_cells(row, is_kept);
    if (is_kept) {
      ++rows_passed_;
      return true;
    }
    // A row whose fields have shifted may be one of those wanted.
    if (row.filled() > named_fields_) {
      check_width(row);
    }
    ++rows_filtered_;
  }
  check_covered_line(std::numeric_limits<std::uint64_t>::max());
  if (rows_passed_ == 0 && rows_filtered_ > 0) {
    refuse_filters();
  }
  return false;
}

const Row* DataRows::ahead(std::size_t distance) {
  while (ahead_.size() <= distance) {
    if (!read(ahead_.emplace_back())) {
      ahead_.pop_back();
      return nullptr;
    }
  }
  return &ahead_[distance];
}

bool DataRows::next() {
  // One row is always read ahead, to know which is the last.
  while (!ahead_.empty() || ahead(0) != nullptr) {
    std::swap(row_, ahead_.front());
    if (ahead_.size() > 1 || !read(ahead_.front())) {
      ahead_.pop_front();
    }
    // The fence that closes a table copied from Markdown. The opening one passed as a title.
    if (!ahead_.empty() && ahead_.front().text == "```" && ahead(1) == nullptr) {
      ahead_.clear();
      has_footer_ = true;
    }
    if (!is_summary()) {
      if (std::exchange(is_after_summary_, false)) {
        earlier_ = earlier_.with(std::exchange(group_, Extremes(columns_.size())));
      }
      check_width(row_);
      watch_currencies();
      return true;
    }
    is_after_summary_ = true;
    has_footer_ = has_footer_ || ahead_.empty();
  }
  return false;
}

void DataRows::check_width(const Row& row) {
  if (unpacked_.packing == Packing::workbook) {
    return;  // Its cells cannot shift.
  }
  const bool first = !width_;
  const std::size_t size =
      row.size() < fewest_fields_ ? row.size() : std::max(row.size(), named_fields_);
  width_ = width_.value_or(size);
  const bool overfull = row.size() > named_fields_ && row.filled() > named_fields_;
  if (overfull || size < named_fields_) {
    lines_.refuse(row.line,
                  fmt::format("the row has {}, and the header names {}{}",
                              counted(overfull ? row.filled() : row.size(), "field"), named_fields_,
                              overfull && header_.separator == ','
                                  ? "; a name or number with a comma in it must be in quotes"
                                  : ""));
  }
  if (first || size == *width_) {
    return;
  }
  // A split field pushes an empty last cell out of its row, which then seems only to end in a
  // separator. That cannot happen if the last cell is never empty.
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (header_.fields[column] == named_fields_ - 1 &&
        (columns_[column].required || !columns_[column].may_be_empty)) {
      return;
    }
  }
  lines_.refuse(row.line, fmt::format("the row has {}, and the first row has {}; is a separator "
                                      "missing, or one inside a field that is not in quotes?",
                                      counted(row.size(), "field"), *width_));
}

std::vector<std::string> DataRows::notes() const {
  std::vector<std::string> notes = header_.notes;
  if (lines_.decoder().guessed_code_page()) {
    notes.emplace_back("not UTF-8, so read as Windows-1252; --encoding names another");
  }
  if (repeated_headers_ > 0) {
    notes.push_back("left out: " + counted(repeated_headers_, "repeated header"));
  }
  if (summaries_ > 0) {
    notes.push_back(fmt::format("left out: {}, starting with {}",
                                counted(summaries_, "summary row"), first_summary_));
  }
  if (namesake_note_) {
    notes.push_back(*namesake_note_);
  }
  if (rows_filtered_ > 0) {
    notes.push_back(fmt::format("--where keeps {} of {}", grouped(rows_passed_),
                                counted(rows_passed_ + rows_filtered_, "row")));
  }
  return notes;
}

}  // namespace tducb::cli
