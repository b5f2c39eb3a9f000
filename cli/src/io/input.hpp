// The bytes of an input file, and their fingerprint.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "io/open_file.hpp"

struct evp_md_ctx_st;

namespace tducb::cli {

/// What a report says of a file that was read.
struct Fingerprint {
  std::string name;
  std::string sha256;
};

class ByteSource {
 public:
  virtual ~ByteSource() = default;

  /// Fills `buffer` unless the bytes end first.
  virtual std::size_t read(std::span<char> buffer) = 0;
};

/// Failures throw Error, as does an interruption.
class Input final : public ByteSource {
 public:
  /// Opens a file, or standard input for "-".
  explicit Input(const std::string& path);

  /// Reads an open file from where it stands.
  explicit Input(OpenFile file);

  /// For messages: the path, or "standard input".
  [[nodiscard]] const std::string& name() const { return name_; }

  std::size_t read(std::span<char> buffer) override;

  /// Whether the input opens with these few bytes. Call it before reading.
  bool starts_with(std::string_view signature);

  /// The rest of the input. More than `limit` bytes are refused.
  std::string read_all(std::size_t limit);

  /// Call before reading, to allow rewind() on a pipe: what is read from it is then kept in a
  /// temporary file.
  void allow_rewind();
  void rewind();

  /// The same bytes from the start, with no fingerprint, while this goes on. Nothing for a pipe
  /// that cannot be rewound.
  [[nodiscard]] std::optional<Input> reopened() const;

  [[nodiscard]] const OpenFile& file() const { return file_; }
  [[nodiscard]] std::uint64_t bytes_read() const { return bytes_read_; }

  /// From 0 to 1; nothing for a pipe.
  [[nodiscard]] std::optional<double> fraction_read() const;

  /// Of the bytes read since the start, or since rewind().
  [[nodiscard]] Fingerprint fingerprint() const;

 private:
  using Digest = std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)>;
  static Digest new_digest();

  /// A pipe whose bytes are copied to `file_`, only as they are wanted, since it may never end.
  struct Spool {
    OpenFile pipe;
    std::uint64_t copied = 0;
    bool has_ended = false;
  };

  /// `place` counts from the start, and in a pipe with no spool must be where that stands.
  std::size_t fetch(std::span<char> buffer, std::uint64_t place);

  OpenFile file_;
  std::string name_;
  std::size_t start_ = 0;
  std::optional<std::uint64_t> size_;
  std::shared_ptr<Spool> spool_;  // Shared with any reopened().
  std::uint64_t bytes_read_ = 0;
  std::string peeked_;  // Taken from a pipe, and not yet read.
  bool ended_ = false;
  Digest digest_ = new_digest();
};

}  // namespace tducb::cli
