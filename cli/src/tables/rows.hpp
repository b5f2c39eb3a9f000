// From decoded text to rows of fields.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/decoder.hpp"

struct csv_parser;

namespace tducb::cli {

struct Row {
  std::uint64_t line = 0;  ///< Where it starts, from 1.
  std::string text;        ///< The fields, unquoted and end to end.
  std::vector<std::size_t> ends;

  [[nodiscard]] std::size_t size() const { return ends.size(); }

  /// Trimmed.
  [[nodiscard]] std::string_view operator[](std::size_t field) const;

  /// The number of fields, not counting empty ones at the end.
  [[nodiscard]] std::size_t filled() const;
};

/// Lines that end in LF, CRLF or CR. Faults throw Error, with the line.
class LineReader {
 public:
  LineReader(Input& input, std::optional<std::string> encoding);

  /// The next line, with its line end. It is valid until the next call.
  std::optional<std::string_view> next();

  /// Whole lines from the next one on, not consumed: enough to hold any header.
  std::string_view preview();

  /// The number of the last line returned.
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] const Decoder& decoder() const { return decoder_; }
  [[noreturn]] void refuse(std::uint64_t line, std::string_view cause) const;

 private:
  bool fill();

  Input& input_;
  Decoder decoder_;
  std::string text_;
  std::size_t start_ = 0;
  std::uint64_t line_ = 0;
  std::optional<std::string> fault_;  // What stands at the end of text_.
};

/// The length of the first line of `text`, with its line end; all of it if there is none.
std::size_t first_line_length(std::string_view text);

/// libcsv in strict mode, fed one line at a time.
class RowParser {
 public:
  explicit RowParser(char separator);

  enum class State : std::uint8_t { complete, inside_quotes, stray_quote };

  /// Adds the fields of `line` to `row`.
  State feed(std::string_view line, Row& row);

 private:
  std::unique_ptr<csv_parser, void (*)(csv_parser*)> parser_;
};

/// Reads the next row that is not blank; false at the end.
bool read_row(LineReader& lines, RowParser& parser, Row& row);

}  // namespace tducb::cli
