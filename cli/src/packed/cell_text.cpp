#include "packed/cell_text.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

/// The letters of a format, without its quoted text, colours and conditions. "[h]" stays.
std::string format_letters(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      const std::size_t end = std::min(code.find(code[at] == '[' ? ']' : '"', at + 1), code.size());
      const std::string inside = lower_case(code.substr(at + 1, end - at - 1));
      letters +=
          code[at] == '[' && !inside.empty() && inside.find_first_not_of("hms") == std::string::npos
              ? "h"
              : "";
      at = end;
    } else if (contains("\\_*", code[at])) {
      ++at;
    } else {
      letters += code[at];
    }
  }
  return lower_case(letters);
}

std::string clock_text(std::int64_t microseconds) {
  const std::int64_t seconds = microseconds / 1'000'000;
  std::string text = fmt::format("{:02}:{:02}:{:02}.{:06}", seconds / 3600, seconds / 60 % 60,
                                 seconds % 60, microseconds % 1'000'000);
  text.erase(text.find_last_not_of('0') + 1);
  return text.ends_with('.') ? text.substr(0, text.size() - 1) : text;
}

std::string date_text(double serial, Epoch epoch) {
  using namespace std::chrono;
  // So many days leave a double too few digits for microseconds.
  const milliseconds elapsed(std::llround(serial * 86'400'000));
  const days whole = floor<days>(elapsed);
  const year_month_day day(
      (epoch == Epoch::from_1904 ? sys_days(1904y / 1 / 1) : sys_days(1899y / 12 / 30)) + whole);
  const std::string date =
      fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()),
                  static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
  return elapsed == whole ? date : date + ' ' + clock_text(microseconds(elapsed - whole).count());
}

/// Removes an escape such as "_x00EB_" from the front, and gives its number.
std::optional<int> take_escape(std::string_view& text) {
  constexpr std::size_t length = 7;
  std::uint16_t code = 0;
  if (text.size() < length || !text.starts_with("_x") || text[length - 1] != '_' ||
      std::from_chars(&text[2], &text[length - 1], code, 16).ptr != &text[length - 1]) {
    return std::nullopt;
  }
  text.remove_prefix(length);
  return code;
}

}  // namespace

CellFormat cell_format(unsigned id, std::string_view code) {
  if (code.empty()) {
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33) {
      return CellFormat::clock;
    }
    const bool is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return is_date ? CellFormat::date : CellFormat::number;
  }
  const std::string letters = format_letters(code);
  if (letters.find_first_of("#?") != std::string::npos || letters.starts_with('0')) {
    return CellFormat::number;
  }
  if (letters.find_first_of("yd") != std::string::npos && letters != "standard") {
    return contains(letters, 'y') ? CellFormat::date : CellFormat::days;
  }
  return letters.find_first_of("hs") != std::string::npos && letters != "standard"
             ? CellFormat::clock
             : CellFormat::number;
}

std::string format_currency(unsigned id, std::string_view code) {
  if (code.empty()) {
    return (id >= 5 && id <= 8) || id == 42 || id == 44 ? "$" : "";
  }
  code = code.substr(0, code.find(';'));
  std::string shown;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '[') {
      // [$€-407] has a currency and a country, [$-407] only a country, and [Red] neither.
      const std::size_t end = std::min(code.find(']', at), code.size());
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      if (inside.size() > 1 && inside[0] == '$' && inside[1] != '-') {
        return std::string(trimmed(inside.substr(1, inside.find('-') - 1)));
      }
      at = end;
    } else if (code[at] == '_' || code[at] == '*') {
      // The next character only makes room.
      at += first_code_point(code.substr(at + 1)).value_or(CodePoint{}).bytes;
    } else if (!contains("\"\\#0?,.()- ", code[at])) {
      shown += code[at];
    }
  }
  return std::string(read_written_number('1' + shown.substr(0, shown.find('/'))).currency);
}

std::string number_cell(std::string_view stored, CellFormat format, Epoch epoch) {
  double value = 0;
  const auto read = std::from_chars(stored.data(), stored.data() + stored.size(), value);
  if (read.ec != std::errc{} || read.ptr != stored.data() + stored.size() ||
      (format == CellFormat::number && std::ranges::all_of(stored, is_digit))) {
    return std::string(stored);
  }
  constexpr double last_day = 2'958'465;  // 31 December 9999.
  if (format != CellFormat::number && value >= 0 && value <= last_day) {
    constexpr double longest_span = 3650;  // As a date, that would be before 1910.
    const bool is_date =
        format == CellFormat::date || (format == CellFormat::days && value > longest_span);
    return is_date ? date_text(value, epoch) : clock_text(std::llround(value * 86'400'000'000));
  }
  return fmt::format("{:.15g}", value);
}

std::string unescaped_cell(std::string_view stored) {
  std::string text;
  for (std::size_t at = 0; (at = stored.find("_x")) != std::string_view::npos;) {
    text.append(stored.substr(0, at));
    stored.remove_prefix(at);
    std::optional<int> point = take_escape(stored);
    if (!point) {
      text += '_';
      stored.remove_prefix(1);
      continue;
    }
    // An escape is a unit of UTF-16, so a character beyond U+FFFF takes two.
    if (*point >= 0xd800 && *point < 0xe000) {
      const int low = *point < 0xdc00 ? take_escape(stored).value_or(0) : 0;
      point = low >= 0xdc00 && low < 0xe000 ? 0x10000 + (*point - 0xd800) * 0x400 + (low - 0xdc00)
                                            : 0xfffd;
    }
    std::array<utf8proc_uint8_t, 4> bytes{};
    text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(*point, bytes.data()));
  }
  return text.append(stored);
}

}  // namespace tducb::cli
