// The XML files inside a zip archive, read as streams of events.
#pragma once

#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "io/input.hpp"

struct XML_ParserStruct;
struct zip;
struct zip_file;

namespace tducb::cli {

/// Failures throw Error.
class Archive {
 public:
  /// Reads all of `input`, so that its fingerprint is whole.
  explicit Archive(Input& input);

  [[nodiscard]] bool has(const std::string& part) const;

  /// Throws Error if the archive may not unpack to so much.
  void require_modest(std::uint64_t unpacked) const;
  [[noreturn]] void refuse(std::string_view cause) const;

 private:
  friend class XmlPart;

  /// Negative if there is no such part. Some Windows programs write its name with backslashes.
  [[nodiscard]] std::int64_t index_of(const std::string& part) const;

  std::string name_;
  std::uint64_t size_ = 0;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
};

class Attributes {
 public:
  explicit Attributes(const char** pairs) : pairs_(pairs) {}

  /// Empty if there is none.
  std::string_view operator[](std::string_view name) const;

 private:
  const char** pairs_;
};

/// Names come without their namespace prefix. Any handler may be left out, and may throw.
struct XmlHandlers {
  std::function<void(std::string_view, Attributes)> open;
  std::function<void(std::string_view)> close;
  std::function<void(std::string_view)> text;
};

class XmlPart {
 public:
  /// A part of more than `limit` bytes is refused before it is read. `archive` must outlive it.
  XmlPart(const Archive& archive, std::string part, std::uint64_t limit, XmlHandlers handlers);
  XmlPart(const XmlPart&) = delete;
  XmlPart& operator=(const XmlPart&) = delete;
  ~XmlPart();

  /// Parses one more block; false at the end.
  bool advance();

  /// Whether the bytes hold `text`, which is far quicker to learn than to parse them. It uses the
  /// part up.
  bool mentions(std::string_view text);

 private:
  std::size_t unpack(void* block);
  template <class Work>
  static void guarded(void* self, Work work) noexcept;
  [[noreturn]] void refuse(std::string_view cause) const;

  const Archive& archive_;
  std::string part_;
  XmlHandlers handlers_;
  std::uint64_t unread_ = 0;
  std::size_t bytes_without_event_ = 0;
  int depth_ = 0;
  bool has_ended_ = false;
  std::exception_ptr failure_;
  std::unique_ptr<zip_file, int (*)(zip_file*)> file_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_ParserStruct*)> parser_;
};

/// Reads a part whose contents are to be held in memory.
void read_whole_part(const Archive& archive, const std::string& part, XmlHandlers handlers);

}  // namespace tducb::cli
