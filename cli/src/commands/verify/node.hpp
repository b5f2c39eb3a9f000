// Reading a JSON file, with errors that give the file, line, column and cause.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "commands/shared_options.hpp"
#include "io/input.hpp"
#include "tducb/properties/detail/json.hpp"

namespace tducb::cli {

inline constexpr std::size_t max_json_bytes = std::size_t{16} << 20U;

class JsonFile;

/// A value in a file, which must outlive it. Asking for what it is not throws Error.
class Node {
 public:
  Node(const JsonFile& file, const properties::detail::Json& value, std::string path)
      : file_(&file), value_(&value), path_(std::move(path)) {}

  Node operator[](std::string_view key) const;
  /// Nothing if the member is absent or null.
  [[nodiscard]] std::optional<Node> find(std::string_view key) const;
  [[nodiscard]] std::vector<Node> items() const;
  [[nodiscard]] std::vector<Node> members() const;
  [[nodiscard]] const std::string& key() const { return value_->key; }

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

  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  void require(properties::detail::Json::Type type, std::string_view what) const;

  const JsonFile* file_;
  const properties::detail::Json* value_;
  std::string path_;
};

class JsonFile {
 public:
  /// Throws Error unless the input is a JSON object whose "version", if it has one, is 1.
  explicit JsonFile(Input& input);
  JsonFile(std::string name, std::string text);

  [[nodiscard]] Node root() const { return {*this, root_, ""}; }
  [[noreturn]] void refuse(std::size_t offset, std::string_view cause) const;

 private:
  std::string name_;
  std::string text_;
  properties::detail::Json root_;
};

}  // namespace tducb::cli
