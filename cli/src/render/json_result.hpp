// The frame of every result in JSON.
#pragma once

#include "io/sink.hpp"
#include "json/writer.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::cli {

using checker::JsonWriter;

/// Opens the outermost object, and gives it its "version". One more end() completes the result.
inline JsonWriter begin_result(Sink& sink) {
  JsonWriter json([&sink](std::string_view block) { sink.write(block); },
                  JsonWriter::Layout::indented);
  json.object().key("version").integer(1);
  return json;
}

/// "mechanism", and "explore_first" unless that is 0.
inline void write_mechanism(JsonWriter& json, reference::Rule rule, std::uint64_t explore_first) {
  json.key("mechanism").string(name(rule));
  if (explore_first != 0) {
    json.key("explore_first").integer(explore_first);
  }
}

}  // namespace tducb::cli
