#include "auctions/other_column.hpp"

#include <fmt/core.h>

#include "questions/text.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

std::optional<CompactNumber> within_limits(const std::optional<std::string>& plain) {
  if (CompactNumber number; plain && number.read_short(*plain)) {
    return number;
  }
  try {
    return plain ? std::optional(CompactNumber::parse(*plain)) : std::nullopt;
  } catch (const reference::InvalidInput&) {
    return std::nullopt;
  }
}

/// Where nothing says that a number is wanted, "007" is a name, "1/2" may be a date, and "100 200"
/// is a list.
bool is_meant_as_text(std::string_view cell) {
  const bool is_list =
      contains(cell, ' ') && cell.find_first_not_of("+-0123456789. ") == std::string_view::npos;
  return (cell.size() > 1 && cell[0] == '0' && is_digit(cell[1])) || contains(cell, '/') || is_list;
}

WrittenNumber number_in_other(std::string_view cell, bool is_stored) {
  if (is_meant_as_text(cell)) {
    return {};
  }
  WrittenNumber number = read_written_number(cell);
  if (is_stored) {
    number.with_comma = number.with_point;
  }
  return within_limits(number.with_point ? number.with_point : number.with_comma) ? number
                                                                                  : WrittenNumber{};
}

}  // namespace

void OtherColumn::watch(const CsvReader& csv) {
  const std::string_view cell = csv.field(field_);
  if (cell.empty() || says_nothing(cell)) {
    may_be_words_ = may_be_words_ || same_but_for_case(cell, "na") ||
                    same_but_for_case(cell, "none") || same_but_for_case(cell, "nil");
    return;
  }
  ++values_;
  const auto keep = [&](std::optional<Example>& first) {
    if (!first) {
      first = Example{csv.line(), std::string(cell)};
    }
  };
  const WrittenNumber number = number_in_other(cell, csv.is_stored_number(field_));
  currency_ = currency_.empty() ? number.currency : currency_;
  if ((!number.with_point && !number.with_comma) ||
      (!number.currency.empty() && number.currency != currency_)) {
    truths_ += read_true_or_false(cell) ? 1 : 0;
    keep(no_number_);
    return;
  }
  ++numbers_;
  if (const std::optional<char> mark = number.evident_mark()) {
    keep(mark == '.' ? needs_point_ : needs_comma_);
  } else if (number.with_point != number.with_comma) {
    keep(ambiguous_);
  }
}

/// The file's mark, or else the one that this column shows, or else the one that goes with the
/// separator.
std::optional<char> OtherColumn::mark_to_use(const CsvReader& csv) const {
  if (csv.decimal_mark()) {
    return csv.decimal_mark();
  }
  if (needs_point_ || needs_comma_ || !ambiguous_ || contains(ambiguous_->cell, '.')) {
    return needs_comma_ && !needs_point_ ? ',' : '.';
  }
  return csv.header().separator == ';' ? std::optional(',') : std::nullopt;
}

void OtherColumn::settle(const CsvReader& csv, Warnings& warnings) {
  const auto warn = [&](const Example& example, std::string_view outcome, std::string_view rest) {
    warnings.push_back(
        {.kind = "unread-numbers",
         .message = fmt::format("{}:{}: the column {} goes to the program as {} {}{}",
                                csv.file_name(), example.line, csv.header().quoted(field_), outcome,
                                in_quotes(example.cell), rest),
         .line = example.line});
  };
  if (no_number_ || (values_ == 0 && may_be_words_)) {
    holds_ = truths_ > 0 && truths_ == values_ ? Holds::truths : Holds::text;
    // Names and lists need no warning, but "1 025" may be a number as well as a list.
    if (2 * numbers_ > values_ &&
        (!is_meant_as_text(no_number_->cell) ||
         (contains(no_number_->cell, ' ') && read_written_number(no_number_->cell).with_point))) {
      warn(*no_number_, "text, since", " is not written as its other numbers are");
    }
    return;
  }
  const std::optional<char> mark = mark_to_use(csv);
  if (const std::optional<Example>& misfit = mark == '.' ? needs_comma_ : needs_point_) {
    warn(*misfit, "text, since",
         " has another decimal mark than the rest of the file; use one mark throughout");
    return;
  }
  holds_ = mark ? Holds::numbers : Holds::text;
  mark_ = mark.value_or('.');
  if (ambiguous_ && !csv.decimal_mark() && !needs_point_ && !needs_comma_ &&
      !(mark == '.' && csv.presumes_point())) {
    const WrittenNumber number = read_written_number(ambiguous_->cell);
    warn(*ambiguous_,
         mark ? "numbers, and " + *number.with(*mark) + " is taken for" : "text, since",
         fmt::format("{} is {} with --decimal point and {} with --decimal comma; give one of them",
                     mark ? ", which" : "", *number.with_point, *number.with_comma));
  }
}

checker::Json OtherColumn::value_in(const OfferRow& row, std::size_t cell) const {
  const std::string_view text = row.text(cell);
  if (holds_ == Holds::text) {
    return checker::json::string(text);
  }
  if (text.empty() || says_nothing(text)) {
    return {};
  }
  if (holds_ == Holds::truths) {
    return checker::json::boolean(*read_true_or_false(text));
  }
  const char mark = row.is_stored_number(cell) ? '.' : mark_;
  return checker::number_json(within_limits(read_written_number(text).with(mark))->exact());
}

}  // namespace tducb::cli
