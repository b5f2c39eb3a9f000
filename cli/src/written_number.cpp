#include "written_number.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "text.hpp"

namespace tducb::cli {
namespace {

/// A sign comes before any other that it contains.
constexpr auto currencies = std::to_array<std::string_view>(
    {"US$", "CA$", "AU$", "NZ$", "HK$", "R$",  "A$",  "C$",  "$",   "€",   "£",   "¥",
     "￥",  "₹",   "₩",   "₽",   "₺",   "₪",   "₴",   "₦",   "฿",   "zł",  "Kč",  "kr.",
     "kr",  "USD", "EUR", "GBP", "JPY", "CNY", "INR", "CHF", "CAD", "AUD", "NZD", "SEK",
     "NOK", "DKK", "PLN", "CZK", "BRL", "MXN", "ZAR", "KRW", "SGD", "HKD"});

constexpr auto thousands_marks =
    std::to_array<std::string_view>({",", ".", " ", "'", "\u2019", "\u00a0", "\u202f", "\u2009"});

/// East Asian keyboards type digits and signs in full-width forms, which mirror ASCII.
std::string narrowed(std::string_view text) {
  constexpr char32_t offset = 0xfee0;
  std::string narrow;
  while (const std::optional<CodePoint> point = first_code_point(text)) {
    if (point->value > offset + ' ' && point->value <= offset + '~') {
      narrow += static_cast<char>(point->value - offset);
    } else {
      narrow += text.substr(0, point->bytes);
    }
    text.remove_prefix(point->bytes);
  }
  return narrow.append(text);
}

bool take(std::string_view& text, std::string_view prefix) {
  const bool found = text.starts_with(prefix);
  text.remove_prefix(found ? prefix.size() : 0);
  return found;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

/// Removes a currency sign from either end.
std::string_view take_currency(std::string_view& text) {
  if (text.empty() || (is_digit(text.front()) && is_digit(text.back()))) {
    return {};
  }
  for (const std::string_view currency : currencies) {
    if (take(text, currency)) {
      text = trimmed(text);
      return currency;
    }
    if (text.ends_with(currency)) {
      text = trimmed(text.substr(0, text.size() - currency.size()));
      return currency;
    }
  }
  return {};
}

/// Removes a sign, or an accountant's brackets. Says whether the number is negative.
std::optional<bool> take_sign(std::string_view& text) {
  if (text.starts_with('(') && text.ends_with(')')) {
    text = trimmed(text.substr(1, text.size() - 2));
    return true;
  }
  if (take(text, "-") || take(text, "\u2212")) {
    return true;
  }
  return take(text, "+") ? std::optional(false) : std::nullopt;
}

/// The digits before the decimal mark. Groups are of three, or of two before the last as in India.
std::optional<std::string> take_whole_part(std::string_view& text, char mark) {
  std::string digits(take_digits(text));
  const auto* separator = std::ranges::find_if(thousands_marks, [&](std::string_view candidate) {
    return candidate.front() != mark && text.starts_with(candidate);
  });
  if (separator == thousands_marks.end()) {
    return digits;
  }
  const std::size_t first = digits.size();
  std::vector<std::size_t> groups;
  while (take(text, *separator)) {
    const std::string_view group = take_digits(text);
    groups.push_back(group.size());
    digits += group;
  }
  const auto inner_are = [&](std::size_t size) {
    return first <= size && std::all_of(groups.begin(), groups.end() - 1,
                                        [&](std::size_t group) { return group == size; });
  };
  const bool well_grouped = first > 0 && digits.front() != '0' && groups.back() == 3 &&
                            (inner_are(3) || (*separator == "," && inner_are(2)));
  return well_grouped && (text.empty() || text.front() == mark) ? std::optional(digits)
                                                                : std::nullopt;
}

std::optional<std::string> reading(std::string_view text, char mark, std::string_view sign) {
  std::optional<std::string> plain = take_whole_part(text, mark);
  if (!plain) {
    return std::nullopt;
  }
  if (!plain->empty() && take(text, "/")) {
    if (text.empty() || !std::ranges::all_of(text, is_digit)) {
      return std::nullopt;
    }
    plain->append("/").append(text);
  } else {
    const std::string_view decimals = take(text, {&mark, 1}) ? take_digits(text) : "";
    if (plain->empty() && decimals.empty()) {
      return std::nullopt;
    }
    plain->append(decimals.empty() ? "" : ".").append(decimals).append(text);
    if (take(text, "e") || take(text, "E")) {
      text.remove_prefix(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
      if (take_digits(text).empty()) {
        return std::nullopt;
      }
    }
    if (!text.empty()) {
      return std::nullopt;
    }
  }
  return plain->insert(0, sign);
}

std::optional<bool> which_of(std::string_view cell, std::initializer_list<std::string_view> yes,
                             std::initializer_list<std::string_view> no) {
  const auto is_cell = [&](std::string_view word) { return same_but_for_case(cell, word); };
  if (std::ranges::any_of(no, is_cell)) {
    return false;
  }
  return std::ranges::any_of(yes, is_cell) ? std::optional(true) : std::nullopt;
}

}  // namespace

std::optional<char> WrittenNumber::evident_mark() const {
  if (with_point.has_value() == with_comma.has_value()) {
    return std::nullopt;
  }
  return with_point ? '.' : ',';
}

WrittenNumber read_written_number(std::string_view cell) {
  const std::string narrow = narrowed(cell);
  cell = narrow;
  std::optional<bool> negative = take_sign(cell);
  const std::string_view currency = take_currency(cell);
  if (!currency.empty() && (negative ? *negative && cell.empty() : cell == "-")) {
    return {"0", "0", currency};  // How the accounting format shows zero.
  }
  if (!negative) {
    negative = take_sign(cell);
  }
  const std::string_view sign = negative.value_or(false) ? "-" : "";
  return {reading(cell, '.', sign), reading(cell, ',', sign), currency};
}

bool may_be_one_currency(std::string_view a, std::string_view b) {
  // A sign with each code that it can stand for.
  constexpr auto meanings = std::to_array<std::string_view>(
      {"€ eur euro", "£ gbp",        "$ us$ usd",  "$ ca$ c$ cad", "$ au$ a$ aud",
       "$ nz$ nzd",  "$ hk$ hkd",    "$ sgd",      "$ mxn",        "r$ brl",
       "¥ ￥ jpy",   "¥ ￥ cny rmb", "₹ inr",      "₩ krw",        "₽ rub",
       "₺ try",      "₪ ils",        "₴ uah",      "₦ ngn",        "฿ thb",
       "zł pln",     "kč czk",       "kr kr. sek", "kr kr. nok",   "kr kr. dkk"});
  return same_but_for_case(a, b) || std::ranges::any_of(meanings, [&](std::string_view line) {
           const std::vector<std::string_view> names = split(line, ' ');
           return std::ranges::count(names, lower_case(a)) > 0 &&
                  std::ranges::count(names, lower_case(b)) > 0;
         });
}

std::string unmistakable(const std::string& number) {
  const std::size_t mark = number.find_first_of(".,");
  const bool has_three_places = mark != std::string::npos && mark + 4 == number.size();
  return has_three_places && !read_written_number(number).evident_mark() ? number + '0' : number;
}

std::optional<bool> read_true_or_false(std::string_view cell) {
  // With the words that spreadsheets write in some other languages.
  return which_of(cell, {"true", "wahr", "vrai", "verdadero", "vero"},
                  {"false", "falsch", "faux", "falso"});
}

std::optional<bool> read_yes_or_no(std::string_view cell) {
  const std::optional<bool> answer =
      which_of(cell, {"1", "yes", "y", "t", "1.0", "1,0", "x", "ja", "oui", "si", "s\u00ed"},
               {"0", "no", "n", "f", "0.0", "0,0", "nein", "non"});
  return answer ? answer : read_true_or_false(cell);
}

bool says_nothing(std::string_view cell) {
  constexpr auto words = std::to_array<std::string_view>(
      {"null", "(null)", "[null]", "<null>", "\\n", "nan", "nat", "na", "n/a", "#n/a", "<na>",
       "none", "nil", "-", ".", "\u2013", "\u2014"});
  return std::ranges::any_of(words,
                             [&](std::string_view word) { return same_but_for_case(cell, word); });
}

}  // namespace tducb::cli
