// Writes a ledger row by row, in constant memory.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "tables/writer.hpp"

namespace tducb::cli {

/// `Number` is double or reference::Rational. The row only refers to its values.
template <class Number>
struct LedgerRow {
  std::string_view job;
  std::string_view worker;
  const Number& bid;
  const Number& capacity;
  const Number& allocation;
  const Number& payment;
  const Number& demand;
  const Number& ceiling;
  const Number* duration = nullptr;   ///< Null for a loser, or a task not yet finished.
  const Number* failed_at = nullptr;  ///< Null if there was no error.
};

/// How an existing ledger is written.
struct LedgerLayout {
  Dialect dialect;
  /// For each field of a row, its place in ledger_columns; nothing for a column of the user's own.
  std::vector<std::optional<std::size_t>> fields;
};

/// Number the jobs 1, 2, 3, ... For an audit of td-ucb-separated to agree with a run, the run's
/// worker ids must be those that Roster gives: in the natural order of the names.
class LedgerWriter {
 public:
  /// Starts a new ledger, with its header.
  explicit LedgerWriter(Sink& sink, Fractions fractions = Fractions::keep);

  /// Continues one.
  LedgerWriter(Sink& sink, const LedgerLayout& layout, Fractions fractions);

  /// Throws Error on an exact number too long to be read back.
  template <class Number>
  void write(const LedgerRow<Number>& row);

  void tell_of_fractions() const { csv_.tell_of_fractions(); }

 private:
  CsvWriter csv_;
  std::vector<std::optional<std::size_t>> fields_;
};

}  // namespace tducb::cli
