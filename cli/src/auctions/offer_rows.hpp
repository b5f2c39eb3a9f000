// The rows of a table of offers, in any market, read once and then kept by auction in a temporary
// file. The column `job` tells the auctions apart, and their rows may come in any order.
#pragma once

#include <map>

#include "auctions/other_column.hpp"
#include "io/record_groups.hpp"
#include "search/interfaces/market.hpp"
#include "tables/merged_amounts.hpp"

namespace tducb::cli {

/// What a table of offers is read for.
struct TableUse {
  /// Records have outcomes, and hold what was bid, even if it was outside the range.
  bool is_records = false;
  bool payments_are_per_unit = false;
  bool passes_other_columns = true;  ///< To a subject.
  bool has_program = true;           ///< If not, nothing reads those.
  bool is_for_built_in = false;      ///< Such a mechanism takes one offer from each bidder.
};

/// --sides.
Option sides_option();

/// --extra-columns.
Option extra_columns_option();

namespace offer_column {
inline constexpr std::size_t job = 0;
inline constexpr std::size_t worker = 1;
inline constexpr std::size_t bid = 2;
inline constexpr std::size_t capacity = 3;
inline constexpr std::size_t floor = 4;
inline constexpr std::size_t ceiling = 5;
inline constexpr std::size_t allocation = 6;
inline constexpr std::size_t payment = 7;
/// The market's own fields follow from here, in their order.
inline constexpr std::size_t fields = 8;
}  // namespace offer_column

/// Every fault of a single cell throws an Error with file, line, column and cause.
class OfferRows {
 public:
  /// Reads the whole table. `input` must outlive it.
  OfferRows(Input& input, const Arguments& arguments, checker::Plan plan, TableUse use);

  [[nodiscard]] std::uint64_t auctions() const { return groups_.size(); }
  [[nodiscard]] std::size_t count_rows(std::uint64_t auction) const;
  /// In the order of the file.
  [[nodiscard]] std::vector<OfferRow> rows_of(std::uint64_t auction) const;

  /// Nothing in a market with one side.
  [[nodiscard]] std::optional<std::size_t> side_column() const { return side_column_; }

  /// What the options say of the term in this column.
  [[nodiscard]] std::optional<reference::Rational> option_for(std::size_t column) const;

  /// "0 2", "0;2" and "[0, 2]" are all the same list.
  [[nodiscard]] std::vector<reference::Rational> list_in(const OfferRow& row,
                                                         std::size_t column) const;

  /// The columns that no market knows: each name, and a JSON list of its cells in these rows.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> others_in(
      std::span<const OfferRow* const> rows) const;

  [[nodiscard]] const CsvReader& csv() const { return csv_; }
  [[nodiscard]] const checker::Plan& plan() const { return plan_; }
  [[nodiscard]] const checker::Market& market() const { return market_; }
  [[nodiscard]] const TableUse& use() const { return use_; }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }
  /// What was assumed, beyond CsvReader::notes().
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  /// A column whose heading suggests that it tells auctions apart.
  struct Divider {
    std::size_t field = 0;
    std::string last;
  };

  void find_other_columns(const CsvSettings& settings);
  void name_other_columns();
  void settle_other_columns();
  void read_row(std::string& record, std::string_view job);
  bool follow_merged_cells(std::string_view job);
  void require_room(std::size_t rows, std::uint64_t line) const;
  void put_quantity(std::string& record, std::size_t column);
  void put_term(std::string& record, std::size_t column);
  void put_field(std::string& record, std::size_t column, const checker::Field& field);
  [[nodiscard]] checker::Side read_side(std::size_t column) const;
  void watch_dividers(bool is_same_auction);
  void warn_of_missing_columns();

  checker::Plan plan_;
  const checker::Market& market_;
  TableUse use_;
  bool sends_literally_;
  std::map<std::string, checker::Side> sides_;  // By spelling, in lower case.
  std::vector<Column> columns_;
  CsvReader csv_;
  std::vector<OtherColumn> others_;
  std::vector<std::pair<std::string, std::size_t>> other_names_;  // With places in `others_`.
  std::optional<std::size_t> side_column_;
  MergedAmounts merged_capacities_{offer_column::capacity};
  MergedAmounts merged_shares_{offer_column::allocation};
  MergedAmounts merged_payments_{offer_column::payment};
  std::vector<Divider> dividers_;
  std::vector<std::optional<CompactNumber>> options_;  // By column, until a row differs from it.
  RecordGroups groups_;
  Warnings warnings_;
  std::vector<std::string> notes_;
};

inline constexpr std::size_t max_auction_offers = 1'000'000;

}  // namespace tducb::cli
