// Small operations on UTF-8 text. None depends on the locale.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "basics/words.hpp"

namespace tducb::cli {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

constexpr bool is_ascii(char letter) { return (letter & 0x80) == 0; }

constexpr bool is_visible_ascii(char letter) { return letter > ' ' && letter <= '~'; }

constexpr bool is_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

constexpr bool contains(std::string_view text, char letter) {
  return text.find(letter) != std::string_view::npos;
}

/// Without white space at its ends, no-break and zero-width spaces included.
std::string_view trimmed(std::string_view text);

/// Changes ASCII letters only.
std::string lower_case(std::string_view text);

/// Likewise.
constexpr bool same_but_for_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(
      a, b, [](char x, char y) { return x == y || (is_letter(x) && (x ^ y) == 0x20); });
}

std::vector<std::string_view> split(std::string_view text, char separator);
std::string joined(const std::vector<std::string>& items, std::string_view separator = ", ");
std::string replaced(std::string_view text, std::string_view from, std::string_view to);

struct CodePoint {
  char32_t value;
  std::size_t bytes;
};

/// Nothing unless `text` starts with well-formed UTF-8.
std::optional<CodePoint> first_code_point(std::string_view text);

/// The length of the longest prefix that is ASCII.
std::size_t ascii_prefix(std::string_view text);

/// The length of the longest prefix that is well-formed UTF-8.
std::size_t utf8_prefix(std::string_view text);

/// Spells out, as \x1b or \u202e, whatever could steer a terminal or disguise a name: control
/// characters, changes of direction, and bytes that are not UTF-8.
std::string harmless(std::string_view text);

/// For messages: harmless, in double quotes, and cut if long.
std::string in_quotes(std::string_view text);

/// Harmless, and escaped for HTML, XML and SVG, as content or as an attribute. Keeps line breaks.
std::string markup_escaped(std::string_view text);

using checker::counted;
using checker::grouped;

}  // namespace tducb::cli
