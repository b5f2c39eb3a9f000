// Small pieces of English.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tducb::checker {

/// "1,234,567".
inline std::string grouped(std::uint64_t count) {
  std::string digits = std::to_string(count);
  for (std::size_t place = digits.size(); place > 3; place -= 3) {
    digits.insert(place - 3, 1, ',');
  }
  return digits;
}

/// "1 job", "1,200 jobs".
inline std::string counted(std::uint64_t count, std::string_view noun) {
  return grouped(count) + ' ' + std::string(noun) + (count == 1 ? "" : "s");
}

/// "a b c".
inline std::string spaced(const std::vector<std::string>& words) {
  std::string text;
  for (const std::string& word : words) {
    (text += text.empty() ? "" : " ") += word;
  }
  return text;
}

/// "a, b and c".
inline std::string listed(const std::vector<std::string>& items, std::string_view last = " and ") {
  std::string text;
  for (std::size_t place = 0; place < items.size(); ++place) {
    (text += place == 0 ? "" : place + 1 == items.size() ? last : ", ") += items[place];
  }
  return text;
}

}  // namespace tducb::checker
