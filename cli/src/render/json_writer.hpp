// JSON written as it is produced, so that a document of millions of rows needs no memory.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/sink.hpp"

namespace tducb::cli {

///     JsonWriter json(standard_output());  // Opens the document, with its "version": 1.
///     json.key("jobs").integer(3).key("bids").array().string("3/5").end();
///     json.end();
///
/// The two outer levels have one member to a line. Deeper ones stay on their parent's line.
class JsonWriter {
 public:
  explicit JsonWriter(Sink& sink);

  JsonWriter& key(std::string_view name);

  JsonWriter& object();
  JsonWriter& array();
  /// Closes the innermost object or array, or the document.
  JsonWriter& end();

  /// Bytes that are not UTF-8 become U+FFFD.
  JsonWriter& string(std::string_view text);
  JsonWriter& integer(std::uint64_t value);
  /// The shortest text that reads back as `value`, which must be finite.
  JsonWriter& number(double value);
  JsonWriter& boolean(bool value);
  JsonWriter& null();
  /// `json` must be one whole JSON value.
  JsonWriter& raw(std::string_view json);

 private:
  struct Level {
    char closer;
    bool empty = true;
  };

  void separate();
  void new_line();

  Sink& sink_;
  std::vector<Level> levels_;
  bool after_key_ = false;
};

/// As JsonWriter::string() writes it.
std::string json_string(std::string_view text);

}  // namespace tducb::cli
