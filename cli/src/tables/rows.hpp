// From decoded text to rows of fields.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/decoder.hpp"
#include "packed/unpacking.hpp"
#include "text.hpp"

namespace tducb::cli {

struct Row {
  std::uint64_t line = 0;  ///< Where it starts, from 1.
  std::string text;        ///< Holds the fields, unquoted.

  struct Field {
    std::uint32_t start;
    std::uint32_t size;
  };
  std::vector<Field> fields;
  std::vector<CellTraits> traits;  ///< By field, in a workbook.

  [[nodiscard]] CellTraits traits_of(std::size_t field) const {
    return field < traits.size() ? traits[field] : CellTraits{};
  }

  [[nodiscard]] std::size_t size() const { return fields.size(); }

  /// Trimmed.
  [[nodiscard]] std::string_view operator[](std::size_t field) const {
    const std::string_view cell(text.data() + fields[field].start, fields[field].size);
    return cell.empty() || (is_visible_ascii(cell.front()) && is_visible_ascii(cell.back()))
               ? cell
               : trimmed(cell);
  }

  /// The number of fields, not counting empty ones at the end.
  [[nodiscard]] std::size_t filled() const;
};

/// Lines that end in LF, CRLF or CR. Faults throw Error, with the line.
class LineReader {
 public:
  /// `name` is for messages.
  LineReader(ByteSource& bytes, std::string name, std::optional<std::string> encoding);

  /// The next line, with its line end. It is valid until the next call.
  std::optional<std::string_view> next();

  /// Whole lines from the next one on, not consumed: enough to hold any header.
  std::string_view preview();

  /// The number of the last line returned.
  [[nodiscard]] std::uint64_t line() const { return line_; }
  [[nodiscard]] const Decoder& decoder() const { return decoder_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[noreturn]] void refuse(std::uint64_t line, std::string_view cause) const;

 private:
  bool fill();

  std::string name_;
  Decoder decoder_;
  std::string text_;
  std::size_t start_ = 0;
  std::uint64_t line_ = 0;
  std::optional<std::string> fault_;  // What stands at the end of text_.
};

/// The length of the first line of `text`, with its line end; all of it if there is none.
std::size_t first_line_length(std::string_view text);

/// RFC 4180, fed one line at a time. A quote inside a field that does not start with one is a plain
/// character, as in 12" pipe. Text after a closing quote is a fault, since rows could be lost in
/// it.
class RowParser {
 public:
  explicit RowParser(char separator) : separator_(separator) {}

  enum class State : std::uint8_t { complete, inside_quotes, stray_quote };

  /// Adds the fields of `line` to `row`.
  State feed(std::string_view line, Row& row);

 private:
  void split_plain(std::string_view line, Row& row) const;

  char separator_;
  std::optional<std::size_t> quoted_from_;  // In the row's text, while a quote is open.
};

/// Reads the next row that is not blank; false at the end.
bool read_row(LineReader& lines, RowParser& parser, Row& row);

}  // namespace tducb::cli
