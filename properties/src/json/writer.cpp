#include "json/writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace tducb::checker {
namespace {

constexpr std::size_t json_block_size = std::size_t{16} * 1024;

bool needs_no_escape(char letter) {
  return letter >= ' ' && letter <= '~' && letter != '"' && letter != '\\';
}

}  // namespace

std::string json_number(double value) {
  if (!std::isfinite(value)) {
    throw std::logic_error("JSON cannot hold an infinity or a NaN");
  }
  const bool is_plain = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e16);
  const auto format = is_plain ? std::chars_format::fixed : std::chars_format::scientific;
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format).ptr};
}

JsonWriter::JsonWriter(Output output, Layout layout)
    : output_(std::move(output)), levels_on_lines_(layout == Layout::indented ? 2 : 0) {}

void JsonWriter::new_line() { (text_ += '\n').append(2 * levels_.size(), ' '); }

void JsonWriter::separate() {
  if (std::exchange(after_key_, false) || levels_.empty()) {
    return;
  }
  const bool first = std::exchange(levels_.back().empty, false);
  if (levels_.size() <= levels_on_lines_) {
    text_ += first ? "" : ",";
    new_line();
  } else if (!first) {
    text_ += ", ";
  }
}

void JsonWriter::quote(std::string_view text) {
  separate();
  if (std::ranges::all_of(text, needs_no_escape)) {
    (text_ += '"').append(text) += '"';
  } else {
    text_ += properties::detail::json_string(text);
  }
}

JsonWriter& JsonWriter::finish_value() {
  if (levels_.empty() && levels_on_lines_ > 0) {
    text_ += '\n';
  }
  if (levels_.empty() || text_.size() >= json_block_size) {
    output_(text_);
    text_.clear();
  }
  return *this;
}

JsonWriter& JsonWriter::literal(std::string_view text) {
  separate();
  text_ += text;
  return finish_value();
}

JsonWriter& JsonWriter::key(std::string_view name) {
  quote(name);
  text_ += ": ";
  after_key_ = true;
  return *this;
}

JsonWriter& JsonWriter::open(char opener, char closer) {
  separate();
  text_ += opener;
  levels_.push_back({closer});
  return *this;
}

JsonWriter& JsonWriter::object() { return open('{', '}'); }

JsonWriter& JsonWriter::array() { return open('[', ']'); }

JsonWriter& JsonWriter::end() {
  const Level level = levels_.back();
  levels_.pop_back();
  if (!level.empty && levels_.size() < levels_on_lines_) {
    new_line();
  }
  text_ += level.closer;
  return finish_value();
}

JsonWriter& JsonWriter::string(std::string_view text) {
  quote(text);
  return finish_value();
}

JsonWriter& JsonWriter::string_or_null(std::optional<std::string_view> text) {
  return text ? string(*text) : null();
}

JsonWriter& JsonWriter::integer(std::uint64_t value) { return literal(std::to_string(value)); }

JsonWriter& JsonWriter::number(double value) { return literal(json_number(value)); }

JsonWriter& JsonWriter::boolean(bool value) { return literal(value ? "true" : "false"); }

JsonWriter& JsonWriter::null() { return literal("null"); }

JsonWriter& JsonWriter::tree(const properties::detail::Json& value) {
  using JsonType = properties::detail::Json::Type;
  switch (value.type) {
    case JsonType::null:
      return null();
    case JsonType::boolean:
    case JsonType::number:
      return literal(value.text);
    case JsonType::string:
      return string(value.text);
    case JsonType::array:
      array();
      break;
    case JsonType::object:
      object();
      break;
  }
  for (const auto& item : value.items) {
    (value.type == JsonType::object ? key(item.key) : *this).tree(item);
  }
  return end();
}

}  // namespace tducb::checker
