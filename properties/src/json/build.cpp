#include "json/build.hpp"

#include <algorithm>

#include "json/writer.hpp"

namespace tducb::checker::json {
namespace {

std::string text_of(const Json& value, JsonWriter::Layout layout) {
  std::string text;
  JsonWriter([&](std::string_view block) { text += block; }, layout).tree(value);
  return text;
}

}  // namespace

Json raw(std::string text) { return {Json::Type::number, std::move(text)}; }
Json string(std::string_view text) { return {Json::Type::string, std::string(text)}; }
Json whole(std::uint64_t value) { return raw(std::to_string(value)); }
Json boolean(bool value) { return {Json::Type::boolean, value ? "true" : "false"}; }
Json exact(const Rational& value) { return string(reference::to_string(value)); }
Json exact_or_null(const std::optional<Rational>& value) { return value ? exact(*value) : Json{}; }
Json object() { return {.type = Json::Type::object}; }

Json real(double value) { return raw(json_number(value)); }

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

std::string line(const Json& value) { return text_of(value, JsonWriter::Layout::one_line); }

std::string pretty(const Json& value) { return text_of(value, JsonWriter::Layout::indented); }

}  // namespace tducb::checker::json
