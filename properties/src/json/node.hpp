// Reading a JSON file, with errors that give the file, line, column and cause.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tducb/checker/request.hpp"
#include "tducb/properties/detail/json.hpp"

namespace tducb::checker {

using properties::detail::Json;

class JsonFile;

/// A value in a file, which must outlive it. Asking for what it is not throws
/// reference::InvalidInput.
class Node {
 public:
  Node(const JsonFile& file, const Json& value, std::string path)
      : file_(&file), value_(&value), path_(std::move(path)) {}

  Node operator[](std::string_view key) const;
  /// Nothing if the member is absent or null.
  [[nodiscard]] std::optional<Node> find(std::string_view key) const;
  [[nodiscard]] std::vector<Node> items() const;
  [[nodiscard]] std::vector<Node> members() const;
  [[nodiscard]] const std::string& key() const { return value_->key; }

  [[nodiscard]] const Json& value() const { return *value_; }
  [[nodiscard]] bool is_null() const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] const std::string& text() const;
  /// The place of its text among `choices`.
  [[nodiscard]] std::size_t choice(std::span<const std::string_view> choices) const;
  /// From a JSON number or an exact string.
  [[nodiscard]] Rational number() const;
  /// The same, but a fraction that tducb computed may be longer than any that it takes as input.
  [[nodiscard]] Rational result() const;
  [[nodiscard]] std::uint64_t whole(std::uint64_t least = 0, std::uint64_t most = UINT64_MAX) const;

  [[nodiscard]] double real() const;

  /// Of a list.
  [[nodiscard]] std::vector<Rational> numbers(Rational (Node::*read)() const = &Node::number) const;
  [[nodiscard]] std::vector<std::optional<Rational>> numbers_or_nulls() const;
  [[nodiscard]] std::vector<std::size_t> wholes(std::uint64_t most) const;
  [[nodiscard]] std::vector<std::string> texts() const;

  /// Of a member that may be absent.
  [[nodiscard]] bool flag(std::string_view name) const {
    return find(name) && (*this)[name].boolean();
  }
  [[nodiscard]] std::string text_or_empty(std::string_view name) const {
    return find(name) ? (*this)[name].text() : "";
  }

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  void require(Json::Type type, std::string_view what) const;

  const JsonFile* file_;
  const Json* value_;
  std::string path_;
};

class JsonFile {
 public:
  /// `first_line` is for text that is one line of a longer file.
  JsonFile(std::string name, std::string text, std::size_t first_line = 1);

  /// The root, which must be an object whose "version", if it has one, this release reads.
  [[nodiscard]] Node document() const;

  [[nodiscard]] Node root() const { return {*this, root_, ""}; }
  [[noreturn]] void refuse(std::size_t offset, std::string_view cause) const;

 private:
  std::string name_;
  std::string text_;
  std::size_t first_line_;
  Json root_;
};

/// For messages: in double quotes, and cut if long.
std::string quoted(std::string_view text);

}  // namespace tducb::checker
