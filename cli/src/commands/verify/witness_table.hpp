// A counterexample's auction as a table, with whichever columns its market has.
#pragma once

#include "render/table.hpp"
#include "search/interfaces/report.hpp"

namespace tducb::cli {

using reference::Rational;

/// Enough digits to tell any two doubles apart.
inline std::string shown(const Rational& value) { return reference::to_readable(value, 17); }

struct WitnessTable {
  std::string caption;
  Table table;
  std::size_t left_out = 0;
};

/// One table, or two if the lie has other rows than the truth. Each has its first `rows` offers,
/// and those of the bidders that the witness is about.
std::vector<WitnessTable> witness_tables(const checker::Counterexample& found, std::size_t rows);

}  // namespace tducb::cli
