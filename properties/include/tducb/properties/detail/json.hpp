// JSON whose numbers keep their text and whose values know their place. Not a public interface.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace tducb::properties::detail {

inline constexpr std::size_t max_json_depth = 32;
inline constexpr std::size_t max_json_values = 1'000'000;

struct Json {
  enum class Type { null, boolean, number, string, array, object };

  Type type = Type::null;
  std::string text;         ///< A number as written, a string's value, "true" or "false".
  std::string key;          ///< Its name, inside an object.
  std::vector<Json> items;  ///< Of an array or an object.
  std::size_t offset = 0;   ///< Of its first byte.

  /// Null unless this is an object with that member.
  [[nodiscard]] const Json* find(std::string_view name) const;
};

class JsonError : public std::runtime_error {
 public:
  JsonError(const std::string& cause, std::size_t offset)
      : std::runtime_error(cause), offset_(offset) {}

  [[nodiscard]] std::size_t offset() const { return offset_; }

 private:
  std::size_t offset_;
};

/// Throws JsonError on bad syntax, a repeated key, or nesting or values beyond the limits.
Json parse_json(std::string_view text);

/// In quotes. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

}  // namespace tducb::properties::detail
