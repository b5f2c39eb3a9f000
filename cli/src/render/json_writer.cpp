#include "render/json_writer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "tducb/properties/detail/json.hpp"

namespace tducb::cli {
namespace {

constexpr std::size_t levels_on_lines = 2;

bool needs_no_escape(char letter) {
  return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
}

}  // namespace

std::string json_string(std::string_view text) {
  if (std::ranges::all_of(text, needs_no_escape)) {
    return std::string("\"").append(text) += '"';
  }
  return properties::detail::json_string(text);
}

JsonWriter::JsonWriter(Sink& sink) : sink_(sink) { object().key("version").integer(1); }

void JsonWriter::new_line() {
  sink_.write(std::string_view("\n    ").substr(0, 1 + 2 * levels_.size()));
}

void JsonWriter::separate() {
  if (std::exchange(after_key_, false) || levels_.empty()) {
    return;
  }
  const bool first = std::exchange(levels_.back().empty, false);
  if (levels_.size() <= levels_on_lines) {
    sink_.write(first ? "" : ",");
    new_line();
  } else if (!first) {
    sink_.write(", ");
  }
}

JsonWriter& JsonWriter::raw(std::string_view json) {
  separate();
  sink_.write(json);
  return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
  string(name);
  sink_.write(": ");
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::object() {
  raw("{").levels_.push_back({'}'});
  return *this;
}

JsonWriter& JsonWriter::array() {
  raw("[").levels_.push_back({']'});
  return *this;
}

JsonWriter& JsonWriter::end() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (!level.empty && levels_.size() < levels_on_lines) {
    new_line();
  }
  sink_.write({&level.closer, 1});
  if (levels_.empty()) {
    sink_.write("\n");
  }
  return *this;
}

JsonWriter& JsonWriter::string(std::string_view text) {
  if (!std::ranges::all_of(text, needs_no_escape)) {
    return raw(json_string(text));
  }
  raw("\"");
  sink_.write(text);
  sink_.write("\"");
  return *this;
}

JsonWriter& JsonWriter::integer(std::uint64_t value) { return raw(std::to_string(value)); }

JsonWriter& JsonWriter::number(double value) {
  if (!std::isfinite(value)) {
    throw std::logic_error("JSON cannot hold an infinity or a NaN");
  }
  std::array<char, 32> text{};
  return raw({text.data(), fmt::format_to(text.data(), FMT_COMPILE("{}"), value)});
}

JsonWriter& JsonWriter::boolean(bool value) { return raw(value ? "true" : "false"); }

JsonWriter& JsonWriter::null() { return raw("null"); }

}  // namespace tducb::cli
