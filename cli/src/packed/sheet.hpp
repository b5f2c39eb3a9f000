// One sheet of an Excel workbook (.xlsx), as CSV text.
#pragma once

#include "packed/unpacking.hpp"

namespace tducb::cli {

/// The text is UTF-8 with commas, and its lines are numbered as the sheet's rows are. Without
/// `sheet`, it is the first visible one that is not empty.
Unpacked open_workbook(Input& input, const std::optional<std::string>& sheet);

}  // namespace tducb::cli
