// The text of a table, whether its file is plain, compressed, or a workbook.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/input.hpp"

namespace tducb::cli {

enum class Packing : std::uint8_t { none, gzip, workbook };

/// What a workbook knows of a cell, beyond its text.
struct CellTraits {
  bool is_number = false;     ///< If so, its text has a decimal point and no grouping.
  bool has_no_value = false;  ///< An error, or a formula that was never worked out.
  bool sums_column = false;   ///< A formula such as SUM or MAX over the cell's own column.
  unsigned merged_from = 0;   ///< The first row of the merged cell that it is part of, if any.
  unsigned merged_to = 0;     ///< Its last row.
  std::string_view currency;  ///< That its format shows.
};

class TraitSource {
 public:
  virtual ~TraitSource() = default;

  /// By field, of a row whose text has been read. The rows before it are forgotten.
  virtual std::vector<CellTraits> take_traits(std::uint64_t row) = 0;
};

struct Unpacked {
  Packing packing = Packing::none;
  std::unique_ptr<ByteSource> text;  ///< Null if the input is the text.
  std::string sheet;
  std::vector<std::string> other_sheets;  ///< That are not empty, if no sheet was chosen.
  TraitSource* traits = nullptr;  ///< Null unless this is a workbook. It lasts as long as `text`.
};

/// Goes by the first bytes, and not by the name. `input` must be unread.
Packing packing_of(Input& input);

/// `input` must be unread, and outlive the result.
Unpacked unpack(Input& input, const std::optional<std::string>& sheet);

/// Throws Error if a file of `packed` bytes may not unpack to so many.
void require_modest_growth(const std::string& file, std::uint64_t packed, std::uint64_t unpacked);

}  // namespace tducb::cli
