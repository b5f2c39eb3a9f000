// A column that no market knows, on its way to a program.
#pragma once

#include "auctions/offer_row.hpp"
#include "json/build.hpp"

namespace tducb::cli {

/// It holds numbers, or truth values, if each cell that has a value is one; and else text. Cells
/// are read as those of a known column are, but none is refused: the program may not use it.
class OtherColumn {
 public:
  OtherColumn(std::string name, std::size_t field) : name_(std::move(name)), field_(field) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t field() const { return field_; }

  /// Takes its cell of the reader's present row.
  void watch(const CsvReader& csv);

  /// Decides what it holds, after the last row, and says where that is in doubt.
  void settle(const CsvReader& csv, Warnings& warnings);

  [[nodiscard]] bool holds_text() const { return holds_ == Holds::text; }
  [[nodiscard]] checker::Json value_in(const OfferRow& row, std::size_t cell) const;

 private:
  enum class Holds : std::uint8_t { text, numbers, truths };

  struct Example {
    std::uint64_t line = 0;
    std::string cell;
  };

  [[nodiscard]] std::optional<char> mark_to_use(const CsvReader& csv) const;

  std::string name_;
  std::size_t field_;
  std::uint64_t values_ = 0;
  std::uint64_t numbers_ = 0;
  std::uint64_t truths_ = 0;
  bool may_be_words_ = false;  // It has a cell such as NA, which is also North America.
  std::string_view currency_;
  // The first cell of each sort.
  std::optional<Example> no_number_;
  std::optional<Example> needs_point_;
  std::optional<Example> needs_comma_;
  std::optional<Example> ambiguous_;

  Holds holds_ = Holds::text;
  char mark_ = '.';
};

}  // namespace tducb::cli
