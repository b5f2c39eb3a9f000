#include "packed/merged_cells.hpp"

#include <algorithm>
#include <functional>

#include "io/limits.hpp"
#include "text.hpp"

namespace tducb::cli {

MergedCells::MergedCells(const Workbook& book, const Sheet& sheet) {
  if (!XmlPart(book.archive, sheet.part, max_sheet_bytes, {}).mentions("mergeCell")) {
    return;
  }
  const auto add = [&](std::string_view tag, Attributes attributes) {
    const auto area = tag == "mergeCell" ? area_in(attributes["ref"]) : std::nullopt;
    if (area && area->last.column <= max_sheet_columns) {
      waiting_.push_back(*area);
    }
    if (waiting_.size() > max_merged_cells) {
      book.archive.refuse("the sheet has more than the limit of " +
                          counted(max_merged_cells, "merged cell"));
    }
  };
  for (XmlPart xml(book.archive, sheet.part, max_sheet_bytes, {add}); xml.advance();) {
  }
  std::ranges::sort(waiting_, std::greater{}, [](const Area& area) { return area.first.row; });
}

void MergedCells::fill(unsigned row, std::vector<Cell>& cells) {
  for (; !waiting_.empty() && waiting_.back().first.row <= row; waiting_.pop_back()) {
    const Area& area = waiting_.back();
    if (area.first.row == row && area.first.column <= cells.size()) {
      open_[area.first.column] = {area, cells[area.first.column - 1]};
    }
  }
  std::erase_if(open_, [&](const auto& entry) { return entry.second.area.last.row < row; });
  unsigned column = 0;  // In a damaged sheet they may overlap, and no cell is visited twice.
  for (const auto& [first, merged] : open_) {
    const unsigned last = merged.value.traits.is_number ? merged.area.last.column : first;
    cells.resize(std::max<std::size_t>(cells.size(), last));
    for (column = std::max(column, first); column <= last; ++column) {
      if (cells[column - 1].text.empty()) {
        cells[column - 1] = merged.value;
      }
    }
  }
}

}  // namespace tducb::cli
