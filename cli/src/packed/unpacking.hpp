// The text of a table, whether its file is plain, compressed, or a workbook.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/input.hpp"

namespace tducb::cli {

enum class Packing : std::uint8_t { none, gzip, workbook };

struct Unpacked {
  Packing packing = Packing::none;
  std::unique_ptr<ByteSource> text;  ///< Null if the input is the text.
  std::string sheet;
  std::vector<std::string> other_sheets;  ///< That are not empty, if no sheet was chosen.
};

/// Goes by the first bytes, and not by the name. `input` must be unread.
Packing packing_of(Input& input);

/// `input` must be unread, and outlive the result.
Unpacked unpack(Input& input, const std::optional<std::string>& sheet);

/// Throws Error if a file of `packed` bytes may not unpack to so many.
void require_modest_growth(const std::string& file, std::uint64_t packed, std::uint64_t unpacked);

}  // namespace tducb::cli
