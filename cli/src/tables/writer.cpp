#include "tables/writer.hpp"

#include <fmt/compile.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "render/terminal.hpp"
#include "status.hpp"
#include "tables/names.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {

std::string exact_text(const reference::Rational& value) {
  std::optional<std::string> decimal = reference::to_plain_decimal(value);
  return decimal && decimal->size() <= reference::max_number_length ? std::move(*decimal)
                                                                    : reference::to_string(value);
}

Option fractions_option() {
  return {.name = "fractions",
          .value = "ACTION",
          .help = "For 1/3 in CSV: keep it exact, or round it to a decimal that the audit accepts",
          .fallback = "keep",
          .choices = {"keep", "round"}};
}

Fractions read_fractions(const Arguments& arguments) {
  return arguments.text("fractions") == "keep" ? Fractions::keep : Fractions::round;
}

CsvWriter::CsvWriter(Sink& sink, Dialect dialect, Fractions fractions)
    : sink_(sink),
      dialect_(std::move(dialect)),
      fractions_(fractions),
      is_on_terminal_(::isatty(sink.file().number()) == 1) {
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

CsvWriter& CsvWriter::text(std::string_view words) {
  return field(is_on_terminal_ ? harmless(formula_proof(words)) : formula_proof(words));
}

CsvWriter& CsvWriter::decimal(std::string_view plain) {
  if (dialect_.separator == ',' && dialect_.decimal_mark == '.') {
    blank().row_ += plain;
    return *this;
  }
  return field(unmistakable(replaced(plain, ".", {&dialect_.decimal_mark, 1})));
}

CsvWriter& CsvWriter::integer(std::uint64_t value) {
  const fmt::format_int digits(value);
  return decimal({digits.data(), digits.size()});
}

CsvWriter& CsvWriter::number(double value) {
  std::array<char, 32> digits{};
  return decimal({digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), value)});
}

CsvWriter& CsvWriter::number(const CompactNumber& value) {
  if (value.is_short()) {
    digits_.clear();
    value.append_decimal(digits_);
    return decimal(digits_);
  }
  const std::string text = exact_text(value.exact());
  if (contains(text, '/') && fractions_ == Fractions::round && std::isnormal(value.nearest())) {
    return number(value.nearest());
  }
  if (contains(text, '/') && first_fraction_.empty()) {
    first_fraction_ = text;
  }
  return decimal(text);
}

void CsvWriter::tell_of_fractions() const {
  if (!first_fraction_.empty()) {
    tell("note", fmt::format("{}: {} is written as a fraction, which spreadsheets, SQL and pandas "
                             "misread; --fractions round writes decimals",
                             sink_.file().name(), in_quotes(first_fraction_)));
  }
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
