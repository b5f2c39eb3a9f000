// A column that no market knows, on its way to a program.
#pragma once

#include <array>

#include "auctions/offer_row.hpp"
#include "json/build.hpp"
#include "written_number.hpp"

namespace tducb::cli {

/// It holds numbers, or truth values, if each cell that has a value is one; and else text. Cells
/// are read as those of a known column are, but none is refused: the program may not use it. Nor
/// does anything say that it is meant for numbers, so what may be a list or a code stays text.
class OtherColumn {
 public:
  OtherColumn(std::string name, std::size_t field) : name_(std::move(name)), field_(field) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t field() const { return field_; }

  /// Takes its cell of the reader's present row.
  void watch(const CsvReader& csv);

  /// Decides what it holds, after the last row, and says where that is in doubt. If
  /// `is_literal`, it holds bare numbers or else text.
  void settle(const CsvReader& csv, bool is_literal, Warnings& warnings);

  /// What its cells become, as in "numbers". Empty if they are sent literally.
  [[nodiscard]] std::string_view conversion() const;
  /// Whether only the separator says that its commas are decimal ones.
  [[nodiscard]] bool presumes_comma(const CsvReader& csv) const {
    return mark_ == ',' && !csv.decimal_mark();
  }

  [[nodiscard]] bool holds_text() const { return holds_ == Holds::text; }
  [[nodiscard]] checker::Json value_in(const OfferRow& row, std::size_t cell) const;

 private:
  enum class Holds : std::uint8_t { text, bare_numbers, numbers, truths };

  struct Example {
    std::uint64_t line = 0;
    std::string cell;
  };

  /// What the cells come to under one decimal mark.
  struct Reading {
    bool is_literal = true;           ///< Each cell is empty or a bare number, such as 25 or -0.5.
    bool shows_numbers = false;       ///< Some cell can be nothing else, as $25 or 1,025.50.
    std::optional<Example> misfit;    ///< The first that needs the other mark.
    std::optional<Example> doubtful;  ///< The first that may as well be a list or a code.
  };

  Reading& reading(char mark) { return readings_.at(mark == ',' ? 1 : 0); }
  void watch_number(const CsvReader& csv, const WrittenNumber& number);
  void settle_numbers(const CsvReader& csv, Warnings& warnings);
  void warn(const CsvReader& csv, Warnings& warnings, const Example& example,
            std::string_view outcome, std::string_view rest) const;

  std::string name_;
  std::size_t field_;
  std::uint64_t values_ = 0;
  std::uint64_t numbers_ = 0;
  std::uint64_t truths_ = 0;
  bool may_be_words_ = false;  // It has a cell such as NA, which is also North America.
  std::string_view currency_;
  // The first cell of each sort.
  std::optional<Example> no_number_;
  std::optional<Example> ambiguous_;
  std::array<Reading, 2> readings_;  // With a point, and with a comma.

  Holds holds_ = Holds::text;
  char mark_ = '.';
};

}  // namespace tducb::cli
