// The bytes of a saved state. Each part of a mechanism has one keep() that lists what it holds,
// and that serves both to save and to restore, so the two cannot drift apart.
//
// The format is the line "tducb state", then 64-bit words with the low byte first: the version,
// the contents, and a checksum of all before it. Any change to a keep() needs a new version.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "numeric/ball.hpp"

namespace tducb::fast {

class Archive {
 public:
  /// To save.
  Archive();

  /// To restore. Throws InvalidInput unless `saved` is whole, and of a known version.
  explicit Archive(std::string_view saved);

  [[nodiscard]] bool is_restoring() const { return is_restoring_; }

  void keep(std::uint64_t& value);
  void keep(double& value);
  void keep(bool& value);
  void keep(Fine& value) { keep_all(value.middle.high, value.middle.low, value.radius); }

  template <class Value>
  void keep(std::optional<Value>& value) {
    keep_if_set(value, [this](Value& held) { keep(held); });
  }

  template <class... Values>
  void keep_all(Values&... values) {
    (keep(values), ...);
  }

  template <class Value, class Keep>
  void keep_if_set(std::optional<Value>& value, const Keep& keep_value) {
    bool is_set = value.has_value();
    keep(is_set);
    if (is_set) {
      keep_value(is_restoring_ ? value.emplace() : *value);
    }
  }

  /// It must be empty before it is restored. So must a map.
  template <class List, class Keep>
  void keep_list(List& list, const Keep& keep_item) {
    std::uint64_t size = list.size();
    keep(size);
    for (std::uint64_t place = 0; place < size; ++place) {
      keep_item(is_restoring_ ? list.emplace_back() : list[place]);
    }
  }

  /// In the order of the keys, so that equal states have equal bytes.
  template <class Map, class Keep>
  void keep_map(Map& map, const Keep& keep_value) {
    std::vector<std::uint64_t> keys;
    keys.reserve(map.size());
    for (const auto& entry : map) {
      keys.push_back(entry.first);
    }
    std::ranges::sort(keys);
    keep_list(keys, [&](std::uint64_t& key) {
      keep(key);
      require(!is_restoring_ || !map.contains(key));
      keep_value(map[key]);
    });
  }

  /// Throws InvalidInput unless it holds. The checksum stops accidents, and this stops the rest
  /// from reaching outside memory.
  static void require(bool is_sound);

  /// Returns the saved bytes, or requires that all were restored.
  std::string finish();

 private:
  bool is_restoring_ = false;
  std::string written_;
  std::string_view unread_;
};

}  // namespace tducb::fast
