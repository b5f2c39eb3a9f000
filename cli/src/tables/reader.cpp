// CsvReader's rows and names. Its numbers are in reader_numbers.cpp.
#include "tables/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/limits.hpp"
#include "render/terminal.hpp"
#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {

CsvReader::CsvReader(Input& input, std::span<const Column> columns, CsvSettings settings)
    : input_(input),
      columns_(columns),
      settings_(std::move(settings)),
      rows_(input, columns, settings_),
      mark_(settings_.decimal_mark),
      mark_reason_("--decimal") {
  const std::string_view ahead = rows_.lines().preview();
  if (const std::optional<double> fraction = input.fraction_read(); fraction && !is_filtered()) {
    const auto lines = static_cast<double>(std::ranges::count(ahead, header().line_end.back()) + 1);
    estimated_rows_ = std::min(static_cast<std::size_t>(1.1 * lines / *fraction), max_workers);
  }
}

std::optional<std::uint64_t> CsvReader::line_past(std::size_t most,
                                                  std::optional<std::size_t> column) const {
  // A sheet has fewer rows than any limit.
  std::optional<Input> again =
      std::exchange(has_looked_through_, true) || packing() == Packing::workbook
          ? std::nullopt
          : input_.reopened();
  if (!again) {
    return std::nullopt;
  }
  {
    const Unpacked unpacked = unpack(*again, std::nullopt);
    ByteSource& bytes = unpacked.text ? *unpacked.text : *again;
    std::size_t lines = 0;
    std::string block(std::size_t{64} * 1024, '\0');
    for (std::size_t count = 1; count > 0 && lines < most;) {
      count = bytes.read(block);
      lines += std::ranges::count(std::span(block).first(count), header().line_end.back());
    }
    if (lines < most) {
      return std::nullopt;
    }
  }
  again = input_.reopened();
  DataRows rows(*again, columns_, settings_);
  std::string value;
  for (std::size_t run = 0; rows.next();) {
    if (column && rows.cell(rows.row(), *column) != value) {
      value = rows.cell(rows.row(), *column);
      run = 0;
    }
    if (++run > most) {
      return rows.row().line;
    }
  }
  return std::nullopt;
}

std::string CsvReader::name(std::size_t column) const {
  const std::string_view written = text(column);
  if (written.empty()) {
    refuse(column, line() == header().row.line + 1
                       ? "the name is empty; if this row holds units, delete it"
                       : "the name is empty");
  }
  if (traits(column).has_no_value) {
    refuse(column, in_quotes(written) + " is not a name");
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
    rows_.lines().refuse(line, cause);
  }
  const std::size_t field = *header().fields[column];
  rows_.lines().refuse(
      line,
      fmt::format("column {} ({}): {}", field + 1,
                  harmless(replaced(replaced(header().row[field], "\r", ""), "\n", " ")), cause));
}

void CsvReader::refuse_header(std::string_view cause) const {
  rows_.lines().refuse(header().row.line, cause);
}

std::vector<std::string> CsvReader::notes() const {
  std::vector<std::string> notes = rows_.notes();
  if (!thousands_note_.empty()) {
    notes.push_back(thousands_note_);
  }
  for (std::string& note : notes) {
    note.insert(0, file_name() + ": ");
  }
  return notes;
}

Dialect CsvReader::dialect() const {
  return {rows_.lines().decoder().encoding(), header().separator, mark_.value_or('.'),
          header().line_end};
}

void tell_notes(std::span<const std::string> notes) {
  for (const std::string& note : notes) {
    tell("note", note);
  }
}

}  // namespace tducb::cli
