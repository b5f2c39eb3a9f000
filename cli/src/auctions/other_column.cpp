#include "auctions/other_column.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "questions/text.hpp"
#include "text.hpp"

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

/// A number with no grouping, brackets or currency.
std::optional<CompactNumber> bare_number(std::string_view cell, char mark) {
  if (is_meant_as_text(cell) || contains(cell, mark == ',' ? '.' : ',')) {
    return std::nullopt;
  }
  if (CompactNumber number; number.read_short(cell, mark)) {
    return number;
  }
  return within_limits(replaced(cell, ",", "."));
}

/// "CHF" may begin a name, and "$" or "R$" does not.
bool is_currency_sign(std::string_view currency) {
  return !currency.empty() && (!is_letter(currency.front()) || contains(currency, '$'));
}

/// "101,102", "192.168.100.200", "(1)" and "CHF1" have a reading as a number, and another.
bool may_be_list_or_code(std::string_view cell, std::string_view plain, std::string_view currency) {
  const bool is_only_grouped = plain.find_first_of(".eE") == std::string_view::npos &&
                               std::adjacent_find(std::ranges::find_if(cell, is_digit), cell.end(),
                                                  [](char before, char after) {
                                                    return !is_digit(before) && is_digit(after);
                                                  }) != cell.end();
  return !is_currency_sign(currency) &&
         (is_only_grouped || contains(cell, '(') || !currency.empty());
}

std::string option_for_mark(char mark) {
  return mark == '.' ? "--decimal point" : "--decimal comma";
}

}  // namespace

void OtherColumn::watch(const CsvReader& csv) {
  const std::string_view cell = csv.field(field_);
  if (cell.empty()) {
    return;
  }
  const bool is_stored = csv.is_stored_number(field_);
  for (const char mark : {'.', ','}) {
    bool& is_literal = reading(mark).is_literal;
    is_literal = is_literal && bare_number(cell, is_stored ? '.' : mark);
  }
  if (says_nothing(cell)) {
    may_be_words_ = may_be_words_ || same_but_for_case(cell, "na") ||
                    same_but_for_case(cell, "none") || same_but_for_case(cell, "nil");
    return;
  }
  ++values_;
  const WrittenNumber number = number_in_other(cell, is_stored);
  currency_ = currency_.empty() ? number.currency : currency_;
  if ((number.with_point || number.with_comma) &&
      (number.currency.empty() || number.currency == currency_)) {
    watch_number(csv, number);
    return;
  }
  truths_ += read_true_or_false(cell) ? 1 : 0;
  if (!no_number_) {
    no_number_ = Example{csv.line(), std::string(cell)};
  }
}

void OtherColumn::watch_number(const CsvReader& csv, const WrittenNumber& number) {
  const std::string_view cell = csv.field(field_);
  const auto keep = [&](std::optional<Example>& first) {
    if (!first) {
      first = Example{csv.line(), std::string(cell)};
    }
  };
  ++numbers_;
  if (!number.evident_mark() && number.with_point != number.with_comma) {
    keep(ambiguous_);
  }
  for (const char mark : {'.', ','}) {
    Reading& under = reading(mark);
    if (const std::optional<std::string>& plain = number.with(mark); !plain) {
      keep(under.misfit);
    } else if (may_be_list_or_code(cell, *plain, number.currency)) {
      keep(under.doubtful);
    } else if (is_currency_sign(number.currency) || contains(*plain, '.')) {
      under.shows_numbers = true;
    }
  }
}

void OtherColumn::warn(const CsvReader& csv, Warnings& warnings, const Example& example,
                       std::string_view outcome, std::string_view rest) const {
  warnings.push_back(
      {.kind = "unread-numbers",
       .message = fmt::format("{}:{}: the column {} goes to the program as {} {}{}",
                              csv.file_name(), example.line, csv.header().quoted(field_), outcome,
                              in_quotes(example.cell), rest),
       .line = example.line});
}

void OtherColumn::settle(const CsvReader& csv, bool is_literal, Warnings& warnings) {
  // A column's own "1,2" may be a list, so it never shows a decimal comma. Semicolons may.
  const bool may_be_comma =
      csv.header().separator == ';' && !reading('.').is_literal && reading(',').is_literal;
  mark_ = csv.decimal_mark().value_or(may_be_comma ? ',' : '.');
  holds_ = reading(mark_).is_literal ? Holds::bare_numbers : Holds::text;
  if (is_literal) {
    return;
  }
  if (!no_number_ && (values_ > 0 || !may_be_words_)) {
    settle_numbers(csv, warnings);
  } else if (holds_ == Holds::text) {
    holds_ = truths_ > 0 && truths_ == values_ ? Holds::truths : Holds::text;
    // Names and lists need no warning, but "1 025" may be a number as well as a list.
    if (2 * numbers_ > values_ &&
        (!is_meant_as_text(no_number_->cell) ||
         (contains(no_number_->cell, ' ') && read_written_number(no_number_->cell).with_point))) {
      warn(csv, warnings, *no_number_, "text, since", " is not written as its other numbers are");
    }
  }
}

/// For a column in which each value is a number, under one mark or the other.
void OtherColumn::settle_numbers(const CsvReader& csv, Warnings& warnings) {
  const Reading& own = reading(mark_);
  const std::optional<Example>& needs_mark = reading(mark_ == '.' ? ',' : '.').misfit;
  const auto warn_of_list = [&](const Example& example, char mark) {
    warn(csv, warnings, example, "text, since",
         " may be a list or a code; if it is a number, give " + option_for_mark(mark));
  };
  const bool is_open = ambiguous_ && !csv.decimal_mark() && !needs_mark;
  const bool is_number = !is_open || contains(ambiguous_->cell, mark_);
  if (own.misfit && (csv.decimal_mark() || needs_mark)) {
    warn(csv, warnings, *own.misfit, "text, since",
         " has another decimal mark than the rest of the file; use one mark throughout");
  } else if (own.misfit) {
    warn_of_list(*own.misfit, ',');
  } else if (own.doubtful && !own.shows_numbers && !csv.is_mark_given() && is_number) {
    warn_of_list(*own.doubtful, mark_);
  } else {
    if (is_number && holds_ == Holds::text) {
      holds_ = Holds::numbers;
    }
    if (is_open && !(is_number && csv.presumes_point())) {
      const WrittenNumber number = read_written_number(ambiguous_->cell);
      warn(csv, warnings, *ambiguous_,
           is_number ? "numbers, and " + *number.with(mark_) + " is taken for" : "text, since",
           fmt::format(
               "{} is {} with --decimal point and {} with --decimal comma; {}give one of them",
               is_number ? ", which" : "", *number.with_point, *number.with_comma,
               is_number ? "" : "if it is no list, "));
    }
  }
}

std::string_view OtherColumn::conversion() const {
  if (holds_ == Holds::numbers) {
    return numbers_ > 0 ? "numbers" : "null";
  }
  return holds_ == Holds::truths ? "true or false" : "";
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
  return checker::number_json((holds_ == Holds::bare_numbers
                                   ? bare_number(text, mark)
                                   : within_limits(read_written_number(text).with(mark)))
                                  ->exact());
}

}  // namespace tducb::cli
