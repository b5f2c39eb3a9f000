// How a row is kept. A record is the line, and then each cell's length, its kind and its bytes.
#include "auctions/offer_row.hpp"

#include "io/record_groups.hpp"

namespace tducb::cli {
namespace {

enum class Kept : char { text, stored_number, short_number, fraction };

void put_cell(std::string& record, Kept kind, std::string_view bytes) {
  put_bytes(record, static_cast<std::uint32_t>(bytes.empty() ? 0 : bytes.size() + 1));
  if (!bytes.empty()) {
    put_bytes(record, kind);
    record += bytes;
  }
}

}  // namespace

void start_row(std::string& record, std::uint64_t line) {
  record.clear();
  put_bytes(record, line);
}

void put_text(std::string& record, std::string_view text) { put_cell(record, Kept::text, text); }

void put_field_as_written(std::string& record, const CsvReader& csv, std::size_t field) {
  put_cell(record, csv.is_stored_number(field) ? Kept::stored_number : Kept::text,
           csv.field(field));
}

void put_number(std::string& record, const CompactNumber& number) {
  if (!number.is_short()) {
    put_cell(record, Kept::fraction, number.fraction_text());
    return;
  }
  std::string bytes;
  put_bytes(bytes, number.digits());
  put_bytes(bytes, static_cast<std::int16_t>(number.exponent()));
  put_cell(record, Kept::short_number, bytes);
}

OfferRow::OfferRow(std::string_view record) : line_(take_bytes<std::uint64_t>(record)) {
  constexpr std::size_t usual_cells = 16;
  cells_.reserve(record.size());
  starts_.reserve(usual_cells);
  starts_.push_back(0);
  while (!record.empty()) {
    const auto length = take_bytes<std::uint32_t>(record);
    cells_ += record.substr(0, length);
    starts_.push_back(starts_.back() + length);
    record.remove_prefix(length);
  }
}

std::string_view OfferRow::text(std::size_t cell) const {
  return is_empty(cell) ? std::string_view()
                        : std::string_view(cells_).substr(starts_[cell] + 1,
                                                          starts_[cell + 1] - starts_[cell] - 1);
}

bool OfferRow::is_stored_number(std::size_t cell) const {
  return !is_empty(cell) && static_cast<Kept>(cells_[starts_[cell]]) == Kept::stored_number;
}

reference::Rational OfferRow::number(std::size_t cell) const {
  if (is_empty(cell)) {
    return 0;
  }
  std::string_view bytes = text(cell);
  if (static_cast<Kept>(cells_[starts_[cell]]) == Kept::fraction) {
    return reference::Rational(std::string(bytes));  // It is our own text, in lowest terms.
  }
  const auto digits = take_bytes<std::int64_t>(bytes);
  return CompactNumber(digits, take_bytes<std::int16_t>(bytes)).exact();
}

}  // namespace tducb::cli
