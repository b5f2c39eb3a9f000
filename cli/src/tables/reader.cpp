// CsvReader's rows and names. Its numbers are in reader_numbers.cpp.
#include "tables/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "render/terminal.hpp"
#include "tables/limits.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

bool says_total(std::string_view cell) {
  constexpr auto labels = std::to_array<std::string_view>(
      {"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "gesamtergebnis",
       "totale", "totaal", "total général", "total general", "somme", "suma", "итого", "合計",
       "合计"});
  return std::ranges::count(labels, lower_case(cell.substr(0, cell.find(':')))) > 0;
}

}  // namespace

CsvReader::CsvReader(Input& input, std::span<const Column> columns, CsvSettings settings)
    : input_(input),
      columns_(columns),
      settings_(std::move(settings)),
      lines_(input, settings_.encoding),
      header_(read_header(lines_, columns, settings_)),
      parser_(header_.separator),
      named_fields_(header_.row.filled()),
      mark_(settings_.decimal_mark),
      mark_reason_("--decimal") {
  const std::string_view ahead = lines_.preview();
  if (const std::optional<double> fraction = input.fraction_read()) {
    const auto lines = static_cast<double>(std::ranges::count(ahead, header_.line_end.back()) + 1);
    estimated_rows_ = std::min(static_cast<std::size_t>(1.1 * lines / *fraction), max_workers);
  }
}

bool CsvReader::read_ahead() {
  if (read_row(lines_, parser_, ahead_.emplace_back())) {
    return true;
  }
  ahead_.pop_back();
  return false;
}

bool CsvReader::next() {
  // One row is always read ahead, to know which is the last.
  if (ahead_.empty() && !read_ahead()) {
    return false;
  }
  std::swap(row_, ahead_.front());
  if (ahead_.size() > 1 || !read_row(lines_, parser_, ahead_.front())) {
    ahead_.pop_front();
  }
  // The fence that closes a table copied from Markdown. The opening one passed as a title.
  if (ahead_.size() == 1 && ahead_.front().text == "```" && !read_ahead()) {
    ahead_.clear();
    has_footer_ = true;
  }
  if (ahead_.empty() && is_totals_row()) {
    has_footer_ = true;
    return false;
  }
  check_width();
  return true;
}

bool CsvReader::is_totals_row() {
  std::size_t field = 0;
  bool labelled = says_total(row_[0]);
  for (std::size_t column = 0; column < columns_.size() && !labelled; ++column) {
    field = header_.fields[column].value_or(0);
    labelled = says_total(text(column));
  }
  if (labelled && settings_.totals == Totals::refuse) {
    lines_.refuse(line(), fmt::format("column {}: {} looks like a row of totals; --totals skip "
                                      "leaves it out, and --totals keep reads it as data",
                                      field + 1, in_quotes(row_[field])));
  }
  return labelled && settings_.totals == Totals::skip;
}

void CsvReader::check_width() {
  const bool first = !width_;
  width_ = width_.value_or(row_.size());
  const bool overfull = row_.size() > named_fields_ && row_.filled() > named_fields_;
  if (overfull || row_.size() < named_fields_) {
    lines_.refuse(
        line(), fmt::format("the row has {}, and the header names {}{}",
                            counted(overfull ? row_.filled() : row_.size(), "field"), named_fields_,
                            overfull && header_.separator == ','
                                ? "; a name or number with a comma in it must be in quotes"
                                : ""));
  }
  if (first || row_.size() == *width_) {
    return;
  }
  // A split field pushes an empty last cell out of its row, which then seems only to end in a
  // separator. That cannot happen if the last cell is never empty.
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    if (header_.fields[column] == named_fields_ - 1 && !columns_[column].may_be_empty) {
      return;
    }
  }
  lines_.refuse(line(), fmt::format("the row has {}, and the first row has {}; is a separator "
                                    "missing, or one inside a field that is not in quotes?",
                                    counted(row_.size(), "field"), *width_));
}

std::string_view CsvReader::cell(const Row& row, std::size_t column) const {
  const std::optional<std::size_t> field = header_.fields[column];
  return field && *field < row.size() ? row[*field] : std::string_view{};
}

std::string CsvReader::name(std::size_t column) const {
  const std::string_view written = text(column);
  if (written.empty()) {
    refuse(column, line() == header_.row.line + 1
                       ? "the name is empty; if this row holds units, delete it"
                       : "the name is empty");
  }
  if (written.size() > max_name_bytes) {
    refuse(column, "the name is longer than the limit of " + counted(max_name_bytes, "byte"));
  }
  if (contains(written, '\0')) {
    refuse(column, in_quotes(written) + " holds a NUL character");
  }
  return name_in_cell(written);
}

void CsvReader::refuse_at(std::uint64_t line, std::size_t column, std::string_view cause) const {
  if (!has(column)) {
    lines_.refuse(line, cause);
  }
  const std::size_t field = *header_.fields[column];
  lines_.refuse(line,
                fmt::format("column {} ({}): {}", field + 1, harmless(header_.row[field]), cause));
}

void CsvReader::refuse_header(std::string_view cause) const {
  lines_.refuse(header_.row.line, cause);
}

std::vector<std::string> CsvReader::notes() const {
  std::vector<std::string> notes = header_.notes;
  if (lines_.decoder().guessed_code_page()) {
    notes.emplace_back("not UTF-8, so read as Windows-1252; --encoding names another");
  }
  if (!thousands_note_.empty()) {
    notes.push_back(thousands_note_);
  }
  for (std::string& note : notes) {
    note.insert(0, input_.name() + ": ");
  }
  return notes;
}

Dialect CsvReader::dialect() const {
  return {lines_.decoder().encoding(), header_.separator, mark_.value_or('.'), header_.line_end};
}

void tell_notes(std::span<const std::string> notes) {
  for (const std::string& note : notes) {
    tell("note", note);
  }
}

}  // namespace tducb::cli
