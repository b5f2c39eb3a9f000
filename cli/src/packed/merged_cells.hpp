// Cells that a sheet shows as one. The first of them holds the value.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "packed/references.hpp"
#include "packed/unpacking.hpp"
#include "packed/workbook.hpp"

namespace tducb::cli {

struct Cell {
  std::string text;
  CellTraits traits;
};

class MergedCells {
 public:
  /// A sheet lists them after its rows, so this reads through it once before those are read.
  MergedCells(const Workbook& book, const Sheet& sheet);

  /// Takes each row that has a cell, in order, and fills in the cells that a merged one covers.
  /// Whatever they held is hidden, and goes. Words go down only: across, they are a title or a
  /// heading.
  void fill(unsigned row, std::vector<Cell>& cells);

 private:
  struct Open {
    Area area;
    Cell value;
  };

  std::vector<Area> waiting_;      // The last to start comes first.
  std::map<unsigned, Open> open_;  // By first column.
};

}  // namespace tducb::cli
