#include "formats/build.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace tducb::checker::json {
namespace {

void write(const Json& value, int levels_on_lines, std::size_t indent, std::string& text) {
  const bool is_object = value.type == Json::Type::object;
  if (!is_object && value.type != Json::Type::array) {
    text += value.type == Json::Type::string ? properties::detail::json_string(value.text)
            : value.type == Json::Type::null ? "null"
                                             : value.text;
    return;
  }
  text += is_object ? '{' : '[';
  for (const Json& item : value.items) {
    const bool is_first = &item == value.items.data();
    text += is_first ? "" : ",";
    text += levels_on_lines > 0 ? '\n' + std::string(indent + 2, ' ') : is_first ? "" : " ";
    text += is_object ? properties::detail::json_string(item.key) + ": " : "";
    write(item, levels_on_lines - 1, indent + 2, text);
  }
  text += levels_on_lines > 0 && !value.items.empty() ? '\n' + std::string(indent, ' ') : "";
  text += is_object ? '}' : ']';
}

}  // namespace

Json raw(std::string text) { return {Json::Type::number, std::move(text)}; }
Json string(std::string_view text) { return {Json::Type::string, std::string(text)}; }
Json whole(std::uint64_t value) { return raw(std::to_string(value)); }
Json boolean(bool value) { return {Json::Type::boolean, value ? "true" : "false"}; }
Json exact(const Rational& value) { return string(reference::to_string(value)); }
Json exact_or_null(const std::optional<Rational>& value) { return value ? exact(*value) : Json{}; }
Json object() { return {.type = Json::Type::object}; }

Json real(double value) {
  std::array<char, 32> text{};
  return raw({text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr});
}

Json document(int version) {
  Json root = object();
  add(root, "version", whole(static_cast<std::uint64_t>(version)));
  return root;
}

Json& add(Json& object, std::string_view key, Json value) {
  value.key = key;
  return object.items.emplace_back(std::move(value));
}

void insert(Json& object, std::string_view key, Json members) {
  object.items.insert(std::ranges::find(object.items, key, &Json::key),
                      std::make_move_iterator(members.items.begin()),
                      std::make_move_iterator(members.items.end()));
}

std::string line(const Json& value) {
  std::string text;
  write(value, 0, 0, text);
  return text;
}

std::string pretty(const Json& value) {
  std::string text;
  write(value, 2, 0, text);
  return text + '\n';
}

}  // namespace tducb::checker::json
