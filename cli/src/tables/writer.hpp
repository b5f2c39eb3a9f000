// CSV that CsvReader reads back as it was meant, and that a spreadsheet opens safely.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "io/decoder.hpp"
#include "io/sink.hpp"
#include "options/command.hpp"
#include "render/figures.hpp"

namespace tducb::cli {

/// What becomes of a number whose decimal does not end.
enum class Fractions : std::uint8_t { keep, round };

/// --fractions.
Option fractions_option();
Fractions read_fractions(const Arguments& arguments);

struct Dialect {
  std::string encoding = "UTF-8";
  char separator = ',';
  char decimal_mark = '.';
  std::string line_end = "\n";
};

///     CsvWriter csv(sink);
///     csv.text("a").number(0.5).blank().end_row();
class CsvWriter {
 public:
  explicit CsvWriter(Sink& sink, Dialect dialect = {}, Fractions fractions = Fractions::keep);

  /// Never as a formula, and harmless on a terminal.
  CsvWriter& text(std::string_view words);
  CsvWriter& integer(std::uint64_t value);
  /// The shortest decimal that reads back as `value`.
  CsvWriter& number(double value);
  /// A decimal if it ends, and else a fraction, or the decimal of the nearest double.
  CsvWriter& number(const CompactNumber& value);
  CsvWriter& number(const reference::Rational& value) { return number(CompactNumber(value)); }
  CsvWriter& blank();

  /// Throws Error if the encoding lacks a character of the row.
  void end_row();

  /// Points out on standard error the first fraction that was written, if there was one.
  void tell_of_fractions() const;

 private:
  CsvWriter& decimal(std::string_view plain);
  CsvWriter& field(std::string_view contents);

  Sink& sink_;
  Dialect dialect_;
  std::optional<Converter> encoder_;
  std::string row_;
  std::string digits_;
  Fractions fractions_;
  std::string first_fraction_;
  bool is_on_terminal_;
  bool started_ = false;
};

/// A decimal if it ends and can be read back, and else a fraction.
std::string exact_text(const reference::Rational& value);

}  // namespace tducb::cli
