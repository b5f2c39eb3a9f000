// CsvReader's numbers. One file has one decimal mark and one currency.
#include <fmt/core.h>

#include "tables/reader.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

/// How far to look for a number that shows the decimal mark.
constexpr std::size_t most_rows_ahead = 20'000;
constexpr std::size_t most_bytes_ahead = std::size_t{16} << 20U;

std::string_view mark_name(char mark) { return mark == '.' ? "point" : "comma"; }

}  // namespace

void CsvReader::learn_mark(char mark, std::string_view cell, std::uint64_t line) {
  mark_ = mark;
  mark_reason_ = fmt::format("{} on line {}", in_quotes(cell), line);
}

void CsvReader::look_for_mark() {
  const auto shows_mark = [&](const Row& row) {
    for (std::size_t column = 0; column < columns_.size() && !mark_; ++column) {
      if (columns_[column].content == Content::name || columns_[column].content == Content::time ||
          rows_.traits(row, column).is_number) {
        continue;
      }
      const std::string_view cell = rows_.cell(row, column);
      if (const std::optional<char> mark = read_written_number(cell).evident_mark()) {
        learn_mark(*mark, cell, row.line);
      }
    }
    return mark_.has_value();
  };
  std::size_t bytes = 0;
  const Row* row = &rows_.row();
  for (std::size_t index = 0;
       row != nullptr && !shows_mark(*row) && index < most_rows_ahead && bytes <= most_bytes_ahead;
       ++index) {
    bytes += row->text.size() + row->size() * sizeof(Row::Field);
    row = rows_.ahead(index);
  }
}

void CsvReader::check_currency(std::size_t column, std::string_view currency) {
  if (columns_[column].content != Content::money) {
    refuse(column, in_quotes(text(column)) + " has a currency sign, but this column is not money");
  }
  rows_.watch_currency(currency);
  if (currency_.empty()) {
    currency_ = currency;
    currency_line_ = line();
  } else if (currency != currency_) {
    refuse(column, fmt::format("{} is in {}, but line {} is in {}; use one currency",
                               in_quotes(text(column)), currency, currency_line_, currency_));
  }
}

std::string_view CsvReader::plain_number(std::size_t column) {
  const std::string_view written = text(column);
  if (written.empty() || (columns_[column].may_be_empty && says_nothing(written))) {
    return {};
  }
  const WrittenNumber number = read_written_number(written);
  if (!number.with_point && !number.with_comma) {
    refuse(column, in_quotes(written) + " is not a number" +
                       (written.ends_with('%') ? "; write it without %, as 0.6 for 60%" : ""));
  }
  // A workbook's number is no text: it neither shows the decimal mark nor obeys it.
  if (number.with_point && traits(column).is_number) {
    return plain_ = *number.with_point;
  }
  if (!number.currency.empty()) {
    check_currency(column, number.currency);
  }
  if (number.with_point == number.with_comma) {
    return plain_ = *number.with_point;
  }
  if (const std::optional<char> shown = number.evident_mark();
      !mark_ && shown && columns_[column].content == Content::time) {
    learn_mark(*shown, written, line());
  }
  if (!mark_) {
    look_for_mark();
  }
  if (!mark_ && presumes_point() && contains(written, '.')) {
    learn_mark('.', written, line());
  }
  if (!mark_) {
    refuse(column, fmt::format("{} is {} with --decimal point and {} with --decimal comma, and no "
                               "other number shows which is meant; give one of them",
                               in_quotes(written), *number.with_point, *number.with_comma));
  }
  if (!number.with(*mark_)) {
    refuse(column, fmt::format("{} needs a decimal {}, but the mark is a {}, going by {}; use one "
                               "mark throughout, and name it with --decimal",
                               in_quotes(written), mark_name(*number.evident_mark()),
                               mark_name(*mark_), mark_reason_));
  }
  plain_ = *number.with(*mark_);
  if (thousands_note_.empty() && !settings_.decimal_mark && !number.evident_mark() &&
      !contains(plain_, '.')) {
    thousands_note_ = fmt::format("{} on line {} is read as {}, going by {}", in_quotes(written),
                                  line(), plain_, mark_reason_);
  }
  return plain_;
}

reference::Rational CsvReader::value_of(std::string_view plain, std::uint64_t line,
                                        std::size_t column) const {
  if (plain.empty()) {
    refuse_at(line, column, "the cell is empty, and needs a number");
  }
  try {
    return reference::parse_number(plain);
  } catch (const reference::InvalidInput& error) {
    refuse_at(line, column, error.what());
  }
}

bool CsvReader::read_unusual_number(std::size_t column, CompactNumber& value) {
  const std::string_view plain = plain_number(column);
  if (plain.empty() && columns_[column].may_be_empty) {
    value = {};
    return false;
  }
  if (!value.read_short(plain)) {
    value = CompactNumber(value_of(plain, line(), column));
  }
  return true;
}

CompactNumber CsvReader::compact_number(std::size_t column) {
  CompactNumber value;
  if (!read_number(column, value)) {
    refuse(column, "the cell is empty, and needs a number");
  }
  return value;
}

}  // namespace tducb::cli
