#include "json/node.hpp"

#include <algorithm>
#include <cmath>

#include "basics/words.hpp"

namespace tducb::checker {
namespace {

using Type = Json::Type;

constexpr std::size_t max_result_length = std::size_t{1} << 20U;

template <class Read>
auto each_of(const Node& list, const Read& read) {
  std::vector<decltype(read(list))> values;
  for (const Node& item : list.items()) {
    values.push_back(read(item));
  }
  return values;
}

}  // namespace

Node Node::operator[](std::string_view key) const {
  std::optional<Node> member = find(key);
  if (!member) {
    refuse('"' + std::string(key) + "\" is missing");
  }
  return *std::move(member);
}

std::optional<Node> Node::find(std::string_view key) const {
  require(Type::object, "an object");
  const Json* member = value_->find(key);
  if (member == nullptr || member->type == Type::null) {
    return std::nullopt;
  }
  return Node(*file_, *member, (path_.empty() ? "" : path_ + '.') + std::string(key));
}

std::vector<Node> Node::items() const {
  require(Type::array, "a list");
  std::vector<Node> nodes;
  nodes.reserve(value_->items.size());
  for (const Json& item : value_->items) {
    nodes.emplace_back(*file_, item, path_ + '[' + std::to_string(nodes.size()) + ']');
  }
  return nodes;
}

std::vector<Node> Node::members() const {
  require(Type::object, "an object");
  std::vector<Node> nodes;
  nodes.reserve(value_->items.size());
  for (const Json& item : value_->items) {
    nodes.emplace_back(*file_, item, path_ + '.' + item.key);
  }
  return nodes;
}

bool Node::is_null() const { return value_->type == Type::null; }

bool Node::boolean() const {
  require(Type::boolean, "true or false");
  return value_->text == "true";
}

const std::string& Node::text() const {
  require(Type::string, "a string");
  return value_->text;
}

std::size_t Node::choice(std::span<const std::string_view> choices) const {
  const auto found = std::ranges::find(choices, text());
  if (found == choices.end()) {
    refuse(checker::quoted(text()) + " is not one of " +
           listed({choices.begin(), choices.end()}, ", "));
  }
  return static_cast<std::size_t>(found - choices.begin());
}

Rational Node::number() const {
  if (value_->type != Type::string) {
    require(Type::number, "a number");
  }
  try {
    std::string_view digits = value_->text;
    digits.remove_prefix(std::min(digits.find_first_not_of(" \t"), digits.size()));
    return reference::parse_number(digits.substr(0, digits.find_last_not_of(" \t") + 1));
  } catch (const reference::InvalidInput& error) {
    refuse(error.what());
  }
}

Rational Node::result() const {
  const std::string& digits = value_->text;
  if (digits.size() <= reference::max_number_length || digits.size() > max_result_length) {
    return number();
  }
  Rational value;
  const mpq_ptr parts = value.backend().data();
  if (digits.find_first_not_of("-/0123456789") != std::string::npos ||
      mpq_set_str(parts, digits.c_str(), 10) != 0 || mpz_sgn(mpq_denref(parts)) <= 0) {
    refuse("must be a number");
  }
  mpq_canonicalize(parts);
  return value;
}

std::uint64_t Node::whole(std::uint64_t least, std::uint64_t most) const {
  const Rational value = number();
  if (denominator(value) != 1 || value < least || value > most) {
    refuse("must be a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return numerator(value).convert_to<std::uint64_t>();
}

double Node::real() const {
  const double value = reference::to_double(number());
  if (!std::isfinite(value)) {
    refuse("is too large");
  }
  return value;
}

std::vector<Rational> Node::numbers(Rational (Node::*read)() const) const {
  return each_of(*this, [read](const Node& item) { return (item.*read)(); });
}

std::vector<std::optional<Rational>> Node::numbers_or_nulls() const {
  return each_of(*this, [](const Node& item) {
    return item.is_null() ? std::nullopt : std::optional(item.number());
  });
}

std::vector<std::size_t> Node::wholes(std::uint64_t most) const {
  return each_of(*this, [most](const Node& item) -> std::size_t { return item.whole(0, most); });
}

std::vector<std::string> Node::texts() const {
  return each_of(*this, [](const Node& item) { return item.text(); });
}

void Node::refuse(std::string_view cause) const {
  file_->refuse(value_->offset, (path_.empty() ? "" : path_ + ": ") + std::string(cause));
}

void Node::require(Type type, std::string_view what) const {
  if (value_->type != type) {
    refuse("must be " + std::string(what));
  }
}

JsonFile::JsonFile(std::string name, std::string text, std::size_t first_line)
    : name_(std::move(name)), text_(std::move(text)), first_line_(first_line) {
  try {
    root_ = properties::detail::parse_json(text_);
  } catch (const properties::detail::JsonError& error) {
    refuse(error.offset(), error.what());
  }
}

Node JsonFile::document() const {
  if (const std::optional<Node> version = root().find("version");
      version && version->number() != 1 && version->number() != 2) {
    version->refuse("this release reads versions 1 and 2 only");
  }
  return root();
}

void JsonFile::refuse(std::size_t offset, std::string_view cause) const {
  const std::string_view before = std::string_view(text_).substr(0, offset);
  const std::string_view line = before.substr(before.rfind('\n') + 1);
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  throw reference::InvalidInput(
      name_ + ':' + std::to_string(first_line_ + std::ranges::count(before, '\n')) + ':' +
      std::to_string(1 + std::ranges::count_if(line, starts_character)) + ": " +
      std::string(cause));
}

std::string quoted(std::string_view text) {
  constexpr std::size_t shown = 60;
  return '"' + std::string(text.substr(0, shown)) + (text.size() > shown ? "...\"" : "\"");
}

}  // namespace tducb::checker
