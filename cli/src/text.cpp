#include "text.hpp"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace tducb::cli {
namespace {

constexpr std::array<std::string_view, 11> spaces{
    " ", "\t", "\r", "\n", "\u00a0", "\u2007", "\u2009", "\u200b", "\u202f", "\u3000", "\ufeff"};

bool is_harmful(char32_t point) {
  return point < 0x20 || (point >= 0x7f && point <= 0x9f) || point == 0x61c || point == 0x200e ||
         point == 0x200f || (point >= 0x2028 && point <= 0x202e) ||
         (point >= 0x2066 && point <= 0x2069) || point == 0xfffe || point == 0xffff;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && !(is_visible_ascii(text.front()) && is_visible_ascii(text.back()))) {
    const std::size_t before = text.size();
    for (const std::string_view space : spaces) {
      text.remove_prefix(text.starts_with(space) ? space.size() : 0);
      text.remove_suffix(text.ends_with(space) ? space.size() : 0);
    }
    if (text.size() == before) {
      break;
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = is_letter(letter) ? static_cast<char>(letter | 0x20) : letter;
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string joined(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) {
    text += &item == items.data() ? "" : separator;
    text += item;
  }
  return text;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos;) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

std::optional<CodePoint> first_code_point(std::string_view text) {
  utf8proc_int32_t value = -1;
  const utf8proc_ssize_t bytes = utf8proc_iterate(
      reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &value);
  if (bytes <= 0) {
    return std::nullopt;
  }
  return CodePoint{static_cast<char32_t>(value), static_cast<std::size_t>(bytes)};
}

std::size_t ascii_prefix(std::string_view text) {
  std::size_t length = 0;
  for (std::array<std::uint64_t, 4> words{}; text.size() - length >= sizeof words;
       length += sizeof words) {
    std::memcpy(words.data(), text.data() + length, sizeof words);
    if (((words[0] | words[1] | words[2] | words[3]) & 0x8080808080808080U) != 0) {
      break;
    }
  }
  while (length < text.size() && is_ascii(text[length])) {
    ++length;
  }
  return length;
}

std::size_t utf8_prefix(std::string_view text) {
  std::size_t length = ascii_prefix(text);
  while (const std::optional<CodePoint> point = first_code_point(text.substr(length))) {
    length += point->bytes;
    length += ascii_prefix(text.substr(length));
  }
  return length;
}

std::string harmless(std::string_view text) {
  if (std::ranges::all_of(text, [](char letter) { return letter >= ' ' && letter <= '~'; })) {
    return std::string(text);
  }
  std::string result;
  while (!text.empty()) {
    const std::optional<CodePoint> point = first_code_point(text);
    const std::size_t bytes = point ? point->bytes : 1;
    if (point && !is_harmful(point->value)) {
      result += text.substr(0, bytes);
    } else if (bytes == 1) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    } else {
      result += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(point->value));
    }
    text.remove_prefix(bytes);
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t most = 60;
  if (text.size() <= most) {
    return '"' + harmless(text) + '"';
  }
  return '"' + harmless(text.substr(0, utf8_prefix(text.substr(0, most)))) + "...\"";
}

std::string markup_escaped(std::string_view text) {
  constexpr std::string_view special = "&<>\"'";
  constexpr std::array entities{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
  std::string result;
  for (const std::string_view line : split(text, '\n')) {
    for (const char letter : harmless(line)) {
      if (const std::size_t index = special.find(letter); index != std::string_view::npos) {
        result += entities[index];
      } else {
        result += letter;
      }
    }
    result += '\n';
  }
  result.pop_back();
  return result;
}

}  // namespace tducb::cli
