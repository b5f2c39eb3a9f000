// Numbers as spreadsheets write them: "3.922,0", "$1,200", "(5)", "1 234,5 €".
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace tducb::cli {

/// The readings of one cell, in the syntax of reference::parse_number(). It has none if it is not a
/// number, one if it shows which mark is the decimal one, and else two, which differ for "1,234".
struct WrittenNumber {
  std::optional<std::string> with_point;
  std::optional<std::string> with_comma;
  std::string_view currency;

  [[nodiscard]] const std::optional<std::string>& with(char mark) const {
    return mark == '.' ? with_point : with_comma;
  }

  /// The decimal mark, if only one gives a reading.
  [[nodiscard]] std::optional<char> evident_mark() const;
};

WrittenNumber read_written_number(std::string_view cell);

/// Whether two signs or codes, such as "€" and "eur", can stand for one currency.
bool may_be_one_currency(std::string_view a, std::string_view b);

/// A number with no grouping, written so that it shows its decimal mark: "1,125" could be a
/// thousand and more, and "1,1250" cannot.
std::string unmistakable(const std::string& number);

/// How databases, pandas, R, Stata and SAS write that there is no value: NULL, \N, NaN, NA and the
/// like.
bool says_nothing(std::string_view cell);

/// What a spreadsheet or a program writes for a truth value. Nothing for any other text.
std::optional<bool> read_true_or_false(std::string_view cell);

/// "yes", "FALSE", "1" and the like. Nothing for any other text.
std::optional<bool> read_yes_or_no(std::string_view cell);

}  // namespace tducb::cli
