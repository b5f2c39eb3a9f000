// Building a JSON document, and writing it out.
#pragma once

#include "json/node.hpp"

namespace tducb::checker::json {

/// `text` must be one whole JSON value.
Json raw(std::string text);
Json string(std::string_view text);
Json whole(std::uint64_t value);
/// The shortest text that reads back as `value`, which must be finite.
Json real(double value);
Json boolean(bool value);
/// As a string, such as "3/5".
Json exact(const Rational& value);
Json exact_or_null(const std::optional<Rational>& value);

Json object();
/// A document's outermost object.
Json document(int version);
/// Returns the member, which is valid until the next one is added.
Json& add(Json& object, std::string_view key, Json value);
/// Adds all the members of another object, before the member `key` or else at the end.
void insert(Json& object, std::string_view key, Json members);

template <class Values, class Convert>
Json list(const Values& values, const Convert& convert) {
  Json result{.type = Json::Type::array};
  for (const auto& value : values) {
    result.items.push_back(convert(value));
  }
  return result;
}

/// On one line, with no line end.
std::string line(const Json& value);

/// The two outer levels have one member to a line.
std::string pretty(const Json& value);

}  // namespace tducb::checker::json
