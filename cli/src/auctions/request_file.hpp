// A file of requests in JSON: one to a line; or one request, or a list of them, laid out in any
// way.
#pragma once

#include <functional>

#include "io/input.hpp"
#include "io/record_groups.hpp"
#include "json/node.hpp"

namespace tducb::cli {

/// Lines wait in a temporary file, and each is parsed when it is asked for. A list is held whole,
/// within the limits on one JSON document.
class RequestFile {
 public:
  /// Reads the whole file. Null if it is a table, of which some has then been read.
  static std::unique_ptr<RequestFile> open(Input& input,
                                           const std::optional<std::string>& encoding);

  [[nodiscard]] std::uint64_t size() const { return document_ ? listed_.size() : lines_.size(); }

  /// The request is valid only during the call.
  void visit(std::uint64_t number, const std::function<void(const checker::Node&)>& use) const;

 private:
  /// Keeps the lines of `text` that have ended, and takes them off it.
  void keep_lines(std::string& text);

  std::string name_;
  std::uint64_t lines_read_ = 0;
  RecordGroups lines_;
  std::optional<checker::JsonFile> document_;
  std::vector<checker::Node> listed_;
};

}  // namespace tducb::cli
