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
    Cell& value = (open_[area.first.column] = {area}).value;
    if (area.first.row == row && area.first.column <= cells.size()) {
      value = cells[area.first.column - 1];
    }
    value.traits.merged_from = area.first.row;
    value.traits.merged_to = area.last.row;
  }
  std::erase_if(open_, [&](const auto& entry) { return entry.second.area.last.row < row; });
  unsigned column = 0;  // In a damaged sheet they may overlap, and no cell is visited twice.
  for (const auto& [first, merged] : open_) {
    const unsigned last = merged.value.traits.is_number ? merged.area.last.column : first;
    cells.resize(std::max<std::size_t>(cells.size(), last));
    const std::size_t end = std::min<std::size_t>(merged.area.last.column, cells.size());
    for (column = std::max(column, first); column <= end; ++column) {
      cells[column - 1] = column <= last ? merged.value : Cell{};
    }
  }
  // A record that is two rows high in all its cells is one record.
  if (!open_.empty() && std::ranges::all_of(cells, [&](const Cell& cell) {
        return cell.text.empty() || (cell.traits.merged_from != 0 && cell.traits.merged_from < row);
      })) {
    std::ranges::fill(cells, Cell{});
  }
}

}  // namespace tducb::cli
