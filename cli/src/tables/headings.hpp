// Matching the columns that a command wants with the headings that a file has.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tables/header.hpp"

namespace tducb::cli {

/// With one space for each run of spaces and line breaks.
std::string on_one_line(std::string_view heading);

/// "Failed at" and "failed_at" are one heading.
std::string simplified(std::string_view heading);
std::vector<std::string> simplified(const Row& row);

/// "3" and "#3" choose the third field, which is number 2.
std::optional<std::size_t> field_at(std::string_view place);

/// Fills in the header's fields and notes. Throws Error if a column that is needed is missing, or a
/// wanted one is there twice.
void locate_columns(Header& header, const LineReader& lines, std::span<const Column> columns,
                    const CsvSettings& settings);

}  // namespace tducb::cli
