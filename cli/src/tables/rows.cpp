#include "tables/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "io/limits.hpp"
#include "status.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

void end_field(Row& row, std::size_t start, std::size_t end) {
  row.fields.push_back(
      {static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(end - start)});
}

std::string too_long() { return "longer than the limit of " + counted(max_row_bytes, "byte"); }

}  // namespace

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

LineReader::LineReader(ByteSource& bytes, std::string name, std::optional<std::string> encoding)
    : name_(std::move(name)), decoder_(bytes, std::move(encoding)) {}

void LineReader::refuse(std::uint64_t line, std::string_view cause) const {
  throw Error(fmt::format("{}:{}: {}", name_, line, cause));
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

// Nearly every line has no quote, and most of the time to read a file is spent here.
void RowParser::split_plain(std::string_view line, Row& row) const {
  constexpr std::uint64_t ones = 0x0101010101010101U;
  constexpr std::uint64_t low_bits = 0x7f * ones;
  row.text = line;
  std::size_t start = 0;
  std::size_t at = 0;
  for (std::uint64_t word = 0;
       std::endian::native == std::endian::little && line.size() - at >= sizeof word;
       at += sizeof word) {
    std::memcpy(&word, line.data() + at, sizeof word);
    word ^= static_cast<unsigned char>(separator_) * ones;
    // The top bit of each byte that is now zero.
    for (std::uint64_t hits = ~(((word & low_bits) + low_bits) | word | low_bits); hits != 0;
         hits &= hits - 1) {
      const std::size_t end = at + std::countr_zero(hits) / 8;
      end_field(row, std::exchange(start, end + 1), end);
    }
  }
  for (; at < line.size(); ++at) {
    if (line[at] == separator_) {
      end_field(row, std::exchange(start, at + 1), at);
    }
  }
  end_field(row, start, line.size());
}

RowParser::State RowParser::feed(std::string_view line, Row& row) {
  const std::string_view whole = line;
  line.remove_suffix(line.ends_with('\n') ? 1 : 0);
  line.remove_suffix(line.ends_with('\r') ? 1 : 0);
  if (!quoted_from_ && !contains(line, '"')) {
    split_plain(line, row);
    return State::complete;
  }
  const auto past_blanks = [&](std::size_t at) {
    return std::min(line.find_first_not_of(separator_ == '\t' ? " " : " \t", at), line.size());
  };
  for (std::size_t at = 0; at <= line.size();) {
    const std::size_t start = row.text.size();
    if (!quoted_from_ && line.substr(past_blanks(at)).starts_with('"')) {
      quoted_from_ = start;
      at = past_blanks(at) + 1;
    }
    const std::size_t end = std::min(line.find(quoted_from_ ? '"' : separator_, at), line.size());
    row.text += line.substr(at, end - at);
    if (!quoted_from_) {
      end_field(row, start, row.text.size());
      at = end + 1;
    } else if (end == line.size()) {
      row.text += whole.substr(end);
      return State::inside_quotes;
    } else if (line.substr(end).starts_with("\"\"")) {
      row.text += '"';
      at = end + 2;
    } else {
      at = past_blanks(end + 1);
      if (at < line.size() && line[at] != separator_) {
        return State::stray_quote;
      }
      end_field(row, *std::exchange(quoted_from_, std::nullopt), row.text.size());
      ++at;
    }
  }
  return State::complete;
}

bool read_row(LineReader& lines, RowParser& parser, Row& row) {
  do {
    row.line = lines.line() + 1;
    row.text.clear();
    row.fields.clear();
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
