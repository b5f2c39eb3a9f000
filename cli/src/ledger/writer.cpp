#include "ledger/writer.hpp"

#include <fmt/core.h>

#include <array>
#include <type_traits>

#include "ledger/columns.hpp"
#include "status.hpp"

namespace tducb::cli {
namespace {

void require_readable(const reference::Rational& value, std::string_view column) {
  const mpq_srcptr parts = value.backend().data();
  if (mpz_sizeinbase(mpq_numref(parts), 10) + mpz_sizeinbase(mpq_denref(parts), 10) + 2 >
      reference::max_number_length) {
    throw Error(fmt::format(
        "an exact {} is longer than a ledger's limit of {} digits; use --engine fast or --tasks",
        column, reference::max_number_length));
  }
}

}  // namespace

LedgerWriter::LedgerWriter(Sink& sink, Fractions fractions) : csv_(sink, {}, fractions) {
  for (const Column& column : std::span(ledger_columns).first(ledger_column::start)) {
    fields_.emplace_back(fields_.size());
    csv_.text(column.name);
  }
  csv_.end_row();
}

LedgerWriter::LedgerWriter(Sink& sink, const LedgerLayout& layout, Fractions fractions)
    : csv_(sink, layout.dialect, fractions), fields_(layout.fields) {}

template <class Number>
void LedgerWriter::write(const LedgerRow<Number>& row) {
  const std::array<const Number*, ledger_column::start> numbers{
      nullptr,      nullptr,     &row.bid,     &row.capacity, &row.allocation,
      &row.payment, &row.demand, &row.ceiling, row.duration,  row.failed_at};
  for (const std::optional<std::size_t>& column : fields_) {
    if (column && *column <= ledger_column::worker) {
      csv_.text(*column == ledger_column::job ? row.job : row.worker);
    } else if (column && numbers[*column] != nullptr) {
      if constexpr (!std::is_floating_point_v<Number>) {
        require_readable(*numbers[*column], ledger_columns[*column].name);
      }
      csv_.number(*numbers[*column]);
    } else {
      csv_.blank();
    }
  }
  csv_.end_row();
}

template void LedgerWriter::write(const LedgerRow<double>& row);
template void LedgerWriter::write(const LedgerRow<reference::Rational>& row);

}  // namespace tducb::cli
