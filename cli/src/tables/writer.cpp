#include "tables/writer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <utility>

#include "render/figures.hpp"
#include "status.hpp"
#include "tables/names.hpp"
#include "tables/written_number.hpp"
#include "text.hpp"

namespace tducb::cli {

std::string exact_text(const reference::Rational& value) {
  if (std::optional<std::string> decimal = short_decimal(value)) {
    return std::move(*decimal);
  }
  std::optional<std::string> decimal = reference::to_plain_decimal(value);
  return decimal && decimal->size() <= reference::max_number_length ? std::move(*decimal)
                                                                    : reference::to_string(value);
}

CsvWriter::CsvWriter(Sink& sink, Dialect dialect) : sink_(sink), dialect_(std::move(dialect)) {
  if (dialect_.encoding != "UTF-8") {
    encoder_.emplace("UTF-8", dialect_.encoding);
  }
}

CsvWriter& CsvWriter::blank() {
  if (std::exchange(started_, true)) {
    row_ += dialect_.separator;
  }
  return *this;
}

CsvWriter& CsvWriter::field(std::string_view contents) {
  // Any usual separator is quoted, in case a spreadsheet splits at it and finds a formula.
  const bool quoted = std::ranges::any_of(contents, [&](char letter) {
    return letter == dialect_.separator || letter == '"' || letter == ';' ||
           (letter >= '\t' && letter <= '\r');
  });
  blank();
  if (quoted) {
    row_ += '"' + replaced(contents, "\"", "\"\"") + '"';
  } else {
    row_ += contents;
  }
  return *this;
}

CsvWriter& CsvWriter::text(std::string_view words) { return field(formula_proof(words)); }

CsvWriter& CsvWriter::decimal(std::string_view plain) {
  if (dialect_.separator == ',' && dialect_.decimal_mark == '.') {
    blank().row_ += plain;
    return *this;
  }
  std::string written = replaced(plain, ".", {&dialect_.decimal_mark, 1});
  if (contains(plain, '.') && !read_written_number(written).evident_mark()) {
    written += '0';  // "1,125" could be a thousand and more; "1,1250" cannot.
  }
  return field(written);
}

CsvWriter& CsvWriter::integer(std::uint64_t value) {
  const fmt::format_int digits(value);
  return decimal({digits.data(), digits.size()});
}

CsvWriter& CsvWriter::number(double value) {
  std::array<char, 32> digits{};
  return decimal({digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value)});
}

CsvWriter& CsvWriter::number(const reference::Rational& value) {
  return decimal(exact_text(value));
}

void CsvWriter::end_row() {
  row_ += dialect_.line_end;
  if (encoder_) {
    std::string encoded;
    if (encoder_->convert(row_, encoded) < row_.size()) {
      throw Error(fmt::format("{}: the row {} cannot be written in {}; save the file as UTF-8",
                              sink_.file().name(), in_quotes(trimmed(row_)), dialect_.encoding));
    }
    row_ = std::move(encoded);
  }
  sink_.write(row_);
  row_.clear();
  started_ = false;
}

}  // namespace tducb::cli
