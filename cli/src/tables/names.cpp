#include "tables/names.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <functional>
#include <memory>
#include <vector>

#include "text.hpp"

namespace tducb::cli {
namespace {

/// Apostrophes that are already there are looked past, so that adding one can be undone.
bool starts_like_formula(std::string_view name) {
  const std::size_t first = name.find_first_not_of('\'');
  return first != std::string_view::npos && contains("=+-@\t\r", name[first]);
}

std::string normalized(std::string_view text, int options) {
  utf8proc_uint8_t* bytes = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &bytes,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(bytes, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) {
    throw std::bad_alloc();
  }
  return size < 0 ? std::string(text) : std::string(bytes, bytes + size);
}

}  // namespace

std::string name_in_cell(std::string_view cell) {
  if (cell.starts_with('\'') && starts_like_formula(cell)) {
    cell.remove_prefix(1);
  }
  if (std::ranges::all_of(cell, is_ascii)) {
    return std::string(cell);
  }
  return replaced(normalized(cell, UTF8PROC_COMPOSE), "\u00a0", " ");
}

std::optional<std::string_view> whole_number_in(std::string_view name) {
  // Tools that hold every number as a double write "17.0". In "1.000" the point may group digits.
  name.remove_suffix(name.ends_with(".0") ? 2 : 0);
  if (name.empty() || !std::ranges::all_of(name, is_digit)) {
    return std::nullopt;
  }
  return name.substr(std::min(name.find_first_not_of('0'), name.size() - 1));
}

std::string loose_key(std::string_view name) {
  std::string key = std::ranges::all_of(name, is_visible_ascii)
                        ? lower_case(name)
                        : normalized(name, UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD |
                                               UTF8PROC_IGNORE | UTF8PROC_STRIPCC);
  // Only in Latin names are accents commonly dropped.
  if (!std::ranges::all_of(key, is_ascii)) {
    std::string bare = normalized(key, UTF8PROC_COMPOSE | UTF8PROC_STRIPMARK);
    if (std::ranges::all_of(bare, is_ascii)) {
      key = std::move(bare);
    }
  }
  std::erase(key, ' ');
  key.erase(key.find_last_not_of(".,;:") + 1);
  if (key.empty() || !is_digit(key.front())) {
    return key;
  }
  const std::size_t point = key.find('.');
  const bool ends_in_zeros =
      point != std::string::npos && key.find_first_not_of('0', point + 1) == std::string::npos;
  const std::string_view digits =
      std::string_view(key).substr(0, ends_in_zeros ? point : key.size());
  return std::string(whole_number_in(digits).value_or(key));
}

std::string formula_proof(std::string_view name) {
  return std::string(starts_like_formula(name) ? "'" : "").append(name);
}

std::string natural_key(std::string_view name) {
  std::string key;
  for (std::string_view rest = name; !rest.empty();) {
    std::string_view digits(rest.begin(), std::ranges::find_if_not(rest, is_digit));
    if (digits.empty()) {
      key += rest.front();
      rest.remove_prefix(1);
      continue;
    }
    rest.remove_prefix(digits.size());
    digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
    // A longer number is a larger one. The length's bytes are never zero.
    key +=
        {'0', static_cast<char>(1 + digits.size() / 64), static_cast<char>(1 + digits.size() % 64)};
    key += digits;
  }
  return (key += '\0').append(name);
}

std::optional<std::pair<std::size_t, std::size_t>> first_repeat(std::span<const std::string> names,
                                                                Likeness likeness) {
  const bool loosely = likeness == Likeness::loose;
  // Open addressing: a node for each of a million names would take longer than reading them.
  struct Slot {
    std::uint32_t place_after = 0;
    std::uint32_t hash = 0;
  };
  // Hashed beforehand, so that the processor can fetch several slots at once.
  std::vector<std::uint64_t> hashes(names.size());
  std::ranges::transform(names, hashes.begin(), [&](const std::string& name) {
    return loosely ? std::hash<std::string>{}(loose_key(name)) : std::hash<std::string>{}(name);
  });
  std::vector<Slot> slots(std::bit_ceil(2 * names.size()));
  for (std::size_t place = 0; place < names.size(); ++place) {
    constexpr std::size_t ahead = 16;
    __builtin_prefetch(
        &slots[hashes[std::min(place + ahead, names.size() - 1)] & (slots.size() - 1)]);
    const auto upper = static_cast<std::uint32_t>(hashes[place] >> 32U);
    std::size_t at = hashes[place] & (slots.size() - 1);
    for (; slots[at].place_after != 0; at = (at + 1) & (slots.size() - 1)) {
      const std::size_t first = slots[at].place_after - 1;
      if (slots[at].hash == upper && (loosely ? loose_key(names[first]) == loose_key(names[place])
                                              : names[first] == names[place])) {
        return std::pair(first, place);
      }
    }
    slots[at] = {static_cast<std::uint32_t>(place + 1), upper};
  }
  return std::nullopt;
}

}  // namespace tducb::cli
