#include "tables/rows.hpp"

#include <csv.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "status.hpp"
#include "tables/limits.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

void free_parser(csv_parser* parser) {
  csv_free(parser);
  delete parser;
}

struct Feeding {
  Row& row;
  bool complete = false;
};

void on_field(void* bytes, std::size_t size, void* feeding) noexcept {
  Row& row = static_cast<Feeding*>(feeding)->row;
  row.text.append(static_cast<const char*>(bytes), size);
  row.ends.push_back(row.text.size());
}

void on_row_end(int /*terminator*/, void* feeding) noexcept {
  static_cast<Feeding*>(feeding)->complete = true;
}

std::string too_long() { return "longer than the limit of " + counted(max_row_bytes, "byte"); }

}  // namespace

std::string_view Row::operator[](std::size_t field) const {
  const std::size_t start = field == 0 ? 0 : ends[field - 1];
  return trimmed({text.data() + start, ends[field] - start});
}

std::size_t Row::filled() const {
  std::size_t count = size();
  while (count > 0 && (*this)[count - 1].empty()) {
    --count;
  }
  return count;
}

std::size_t first_line_length(std::string_view text) {
  // In pieces, so that a file with only CRs is not searched to its end for each line's LF.
  constexpr std::size_t piece_size = 256;
  for (std::size_t start = 0; start < text.size(); start += piece_size) {
    const std::string_view piece = text.substr(start, piece_size);
    const std::size_t feed = piece.find('\n');
    const std::size_t end = std::min(feed, piece.substr(0, feed).find('\r'));
    if (end != std::string_view::npos) {
      return start + end + (text.substr(start + end).starts_with("\r\n") ? 2 : 1);
    }
  }
  return text.size();
}

LineReader::LineReader(Input& input, std::optional<std::string> encoding)
    : input_(input), decoder_(input, std::move(encoding)) {}

void LineReader::refuse(std::uint64_t line, std::string_view cause) const {
  throw Error(fmt::format("{}:{}: {}", input_.name(), line, cause));
}

bool LineReader::fill() {
  text_.erase(0, std::exchange(start_, 0));
  try {
    return !fault_ && decoder_.read(text_);
  } catch (const DecodingError& error) {
    fault_ = error.what();
    return false;
  }
}

std::optional<std::string_view> LineReader::next() {
  std::size_t length = 0;
  // A line that reaches the end of the text may go on, if only with the LF of a CRLF.
  do {
    length = first_line_length(std::string_view(text_).substr(start_));
    if (length > max_row_bytes) {
      refuse(line_ + 1, "the line is " + too_long());
    }
  } while (start_ + length == text_.size() && fill());
  const std::string_view line = std::string_view(text_).substr(start_, length);
  if (fault_ && !line.ends_with('\n') && !line.ends_with('\r')) {
    refuse(line_ + 1, *fault_);
  }
  if (line.empty()) {
    return std::nullopt;
  }
  start_ += length;
  ++line_;
  return line;
}

std::string_view LineReader::preview() {
  bool more = true;
  while (more && text_.size() - start_ <= max_row_bytes) {
    more = fill();
  }
  const std::string_view text = std::string_view(text_).substr(start_);
  return more || fault_ ? text.substr(0, text.find_last_of("\r\n") + 1) : text;
}

RowParser::RowParser(char separator) : parser_(new csv_parser{}, free_parser) {
  csv_init(parser_.get(), CSV_STRICT | CSV_STRICT_FINI | CSV_REPALL_NL);
  csv_set_delim(parser_.get(), static_cast<unsigned char>(separator));
  csv_set_blk_size(parser_.get(), 4096);
}

RowParser::State RowParser::feed(std::string_view line, Row& row) {
  Feeding feeding{row};
  const auto parse = [&](std::string_view text) {
    return csv_parse(parser_.get(), text.data(), text.size(), on_field, on_row_end, &feeding) ==
           text.size();
  };
  const bool has_end = line.ends_with('\n') || line.ends_with('\r');
  if (!parse(line) || (!has_end && !parse("\n"))) {
    if (csv_error(parser_.get()) != CSV_EPARSE) {
      throw std::bad_alloc();
    }
    return State::stray_quote;
  }
  return feeding.complete ? State::complete : State::inside_quotes;
}

bool read_row(LineReader& lines, RowParser& parser, Row& row) {
  do {
    row.line = lines.line() + 1;
    row.text.clear();
    row.ends.clear();
    std::size_t bytes = 0;
    for (auto state = RowParser::State::inside_quotes; state != RowParser::State::complete;) {
      const std::optional<std::string_view> line = lines.next();
      if (!line && bytes == 0) {
        return false;
      }
      if (!line) {
        lines.refuse(row.line, fmt::format("column {}: a quote is never closed", row.size() + 1));
      }
      bytes += line->size();
      if (bytes > max_row_bytes) {
        lines.refuse(row.line, "the row is " + too_long() + "; is a quote left open?");
      }
      state = parser.feed(*line, row);
      if (state == RowParser::State::stray_quote) {
        lines.refuse(row.line, fmt::format("column {}: a stray quote; put the whole field in "
                                           "quotes, and double each quote inside it",
                                           row.size() + 1));
      }
    }
  } while (row.filled() == 0);
  return true;
}

}  // namespace tducb::cli
