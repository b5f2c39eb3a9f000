// JSON written as it is produced, so that a document of millions of rows needs no memory.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tducb/properties/detail/json.hpp"

namespace tducb::checker {

///     JsonWriter json(output, JsonWriter::Layout::indented);
///     json.object().key("jobs").integer(3).key("bids").array().string("3/5").end().end();
///
/// It writes one value. `output` gets the text in blocks, the last when that value is complete.
class JsonWriter {
 public:
  using Output = std::function<void(std::string_view)>;

  enum class Layout : std::uint8_t {
    one_line,  ///< With no line end.
    indented,  ///< The two outer levels have one member to a line, and the last line is ended.
  };

  JsonWriter(Output output, Layout layout);

  JsonWriter& key(std::string_view name);

  JsonWriter& object();
  JsonWriter& array();
  /// Closes the innermost object or array.
  JsonWriter& end();

  /// Bytes that are not UTF-8 become U+FFFD.
  JsonWriter& string(std::string_view text);
  JsonWriter& string_or_null(std::optional<std::string_view> text);
  JsonWriter& integer(std::uint64_t value);
  /// As json_number() spells it.
  JsonWriter& number(double value);
  JsonWriter& boolean(bool value);
  JsonWriter& null();
  /// A value that was parsed or built, with all that it holds.
  JsonWriter& tree(const properties::detail::Json& value);

 private:
  struct Level {
    char closer;
    bool empty = true;
  };

  void separate();
  void new_line();
  void quote(std::string_view text);
  JsonWriter& open(char opener, char closer);
  JsonWriter& literal(std::string_view text);
  JsonWriter& finish_value();

  Output output_;
  std::size_t levels_on_lines_;
  std::string text_;  // Not yet passed on.
  std::vector<Level> levels_;
  bool after_key_ = false;
};

/// The fewest digits that read back as `value`, which must be finite. Only a size below 10^-4, or
/// from 10^16 on, gets an exponent.
std::string json_number(double value);

}  // namespace tducb::checker
