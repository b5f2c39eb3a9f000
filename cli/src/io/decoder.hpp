// Text in any encoding, turned into UTF-8.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "io/input.hpp"

namespace tducb::cli {

/// Bytes that are not text. The caller adds the place.
class DecodingError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One direction of iconv.
class Converter {
 public:
  /// Throws Error if iconv does not know an encoding.
  Converter(const std::string& from, const std::string& to);

  /// Appends to `out`, and returns how many bytes were converted.
  std::size_t convert(std::string_view bytes, std::string& out);

  /// Some encodings hold a letter back, in case an accent follows. This appends it.
  void finish(std::string& out);

 private:
  std::unique_ptr<void, int (*)(void*)> state_;
};

/// A byte-order mark decides the encoding; failing that, `declared`. Otherwise the text is UTF-16
/// if it starts like it, and else UTF-8, or Windows-1252 if it is not UTF-8 and looks Western.
class Decoder {
 public:
  Decoder(ByteSource& input, std::optional<std::string> declared);

  /// Appends more text to `out`; false at the end. Throws DecodingError only once all the text
  /// before the fault has been handed over.
  bool read(std::string& out);

  /// As iconv calls it, and as far as is known yet.
  [[nodiscard]] const std::string& encoding() const { return encoding_; }
  [[nodiscard]] bool guessed_code_page() const { return guessed_; }

 private:
  void detect();
  void use(std::string encoding);
  std::size_t decode(std::string& out);
  std::size_t western_prefix();

  ByteSource& input_;
  std::optional<std::string> declared_;
  std::string encoding_;
  std::optional<Converter> converter_;
  std::string pending_;
  bool ended_ = false;
  bool may_guess_ = false;
  bool guessed_ = false;
  int accents_in_a_row_ = 0;
};

/// A whole small file as UTF-8. Throws Error if it is not text, or is over `limit` bytes.
std::string read_text(Input& input, std::size_t limit);

}  // namespace tducb::cli
