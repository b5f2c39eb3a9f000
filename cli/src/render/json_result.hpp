// The frame of every result in JSON.
#pragma once

#include "io/sink.hpp"
#include "json/writer.hpp"

namespace tducb::cli {

using checker::JsonWriter;

/// Opens the outermost object, and gives it its "version". One more end() completes the result.
inline JsonWriter begin_result(Sink& sink) {
  JsonWriter json([&sink](std::string_view block) { sink.write(block); },
                  JsonWriter::Layout::indented);
  json.object().key("version").integer(1);
  return json;
}

}  // namespace tducb::cli
