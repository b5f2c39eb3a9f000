#include "tables/header.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/limits.hpp"
#include "tables/names.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

/// "Failed at" and "failed_at" are one heading.
std::string simplified(std::string_view heading) {
  std::string simple = lower_case(name_in_cell(trimmed(heading)));
  std::ranges::replace_if(
      simple, [](char letter) { return contains(" -\n", letter); }, '_');
  return simple;
}

std::vector<std::string> simplified(const Row& row) {
  std::vector<std::string> headings;
  headings.reserve(row.size());
  for (std::size_t field = 0; field < row.size(); ++field) {
    headings.push_back(simplified(row[field]));
  }
  return headings;
}

/// The row that `text` starts with. It has no fields if it is malformed or absurdly tall.
Row first_row(std::string_view text, char separator) {
  constexpr int most_lines = 50;
  RowParser parser(separator);
  Row row;
  auto state = RowParser::State::inside_quotes;
  for (int line = 0; line < most_lines && state == RowParser::State::inside_quotes; ++line) {
    const std::size_t length = first_line_length(text);
    state = parser.feed(text.substr(0, length), row);
    text.remove_prefix(length);
  }
  return state == RowParser::State::complete ? row : Row{};
}

/// Each of the opening lines, with all that follows it.
std::vector<std::string_view> line_starts(std::string_view text) {
  std::vector<std::string_view> starts;
  while (!text.empty() && starts.size() <= max_lines_above_header) {
    starts.push_back(text);
    text.remove_prefix(first_line_length(text));
  }
  return starts;
}

Header likeliest_header(std::span<const std::string_view> starts, std::span<const Column> columns,
                        const CsvSettings& settings, std::optional<char> known_separator) {
  std::string separators = known_separator ? std::string{*known_separator} : ",;\t|";
  if (!known_separator && !starts.empty() && starts[0].starts_with("sep=") &&
      starts[0].size() > 4 && contains(":~^", starts[0][4])) {
    separators += starts[0][4];
  }
  std::vector<std::string> wanted;
  for (const Column& column : columns) {
    wanted.emplace_back(column.name);
  }
  for (const auto& [name, heading] : settings.headers) {
    wanted.push_back(simplified(heading));
  }
  Header best;
  // Where no line names a column, the widest is the one to show in the message.
  std::pair<std::ptrdiff_t, std::size_t> best_score;
  for (std::size_t index = 0; index < starts.size(); ++index) {
    for (const char separator : separators) {
      Row row = first_row(starts[index], separator);
      const std::vector<std::string> headings = simplified(row);
      const auto named = std::ranges::count_if(
          wanted, [&](const auto& name) { return std::ranges::count(headings, name) > 0; });
      if (const std::pair score(named, named > 0 ? 0 : row.filled()); score > best_score) {
        best_score = score;
        row.line = index + 1;
        best = {.row = std::move(row), .separator = separator};
      }
    }
  }
  return best;
}

void locate_columns(Header& header, const LineReader& lines, std::span<const Column> columns,
                    const CsvSettings& settings) {
  const std::vector<std::string> headings = simplified(header.row);
  const auto refuse = [&](const std::string& cause) { lines.refuse(header.row.line, cause); };
  for (const Column& column : columns) {
    const auto mapping = settings.headers.find(column.name);
    const bool mapped = mapping != settings.headers.end() &&
                        (!settings.headers_are_shared || header.has(mapping->second));
    const std::string heading = mapped ? mapping->second : std::string(column.name);
    auto found = std::ranges::find(headings, simplified(heading));
    if (found == headings.end() && !mapped && !column.other_names.empty()) {
      found = std::ranges::find_first_of(headings, split(column.other_names, ' '));
    }
    const bool lent = !mapped && std::ranges::any_of(settings.headers, [&](const auto& other) {
      return simplified(other.second) == heading;
    });
    if (found != headings.end() && !lent) {
      if (const auto again = std::find(found + 1, headings.end(), *found);
          again != headings.end()) {
        refuse(fmt::format("columns {} and {} are both named {}; rename one",
                           found - headings.begin() + 1, again - headings.begin() + 1,
                           in_quotes(heading)));
      }
      header.fields.emplace_back(found - headings.begin());
      continue;
    }
    const auto similar = std::ranges::find_if(headings, [&](const std::string& other) {
      return !lent && column.other_names.empty() && other.find(column.name) != std::string::npos;
    });
    const std::string_view guess =
        similar == headings.end() ? "HEADER" : header.row[similar - headings.begin()];
    const std::string remedy = fmt::format("--column {}={}", column.name, in_quotes(guess));
    if (mapped || column.required) {
      refuse(fmt::format("no column is named {}; the header has {}; choose one with {}",
                         in_quotes(heading), header.listed(), remedy));
    }
    if (similar != headings.end()) {
      header.notes.push_back(
          fmt::format("column {} is ignored; {} reads it", in_quotes(guess), remedy));
    }
    header.fields.emplace_back();
  }
}

/// Sorting a whole sheet moves its header down, and the rows above it are then no title.
bool looks_like_data(const Row& row, const Header& header, std::span<const Column> columns) {
  std::size_t numbers = 0;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const std::optional<std::size_t> field = header.fields[column];
    if (!field || columns[column].content == Content::name ||
        columns[column].content == Content::time) {
      continue;
    }
    const WrittenNumber number = read_written_number(*field < row.size() ? row[*field] : "");
    if (number.with_point || number.with_comma) {
      ++numbers;
    } else if (columns[column].required) {
      return false;
    }
  }
  return numbers > 0 && 2 * row.filled() > header.row.filled() &&
         (numbers > 1 || row.filled() >= header.row.filled());
}

}  // namespace

std::optional<std::size_t> Header::find(std::string_view heading) const {
  const std::vector<std::string> headings = simplified(row);
  const auto found = std::ranges::find(headings, simplified(heading));
  return found == headings.end() ? std::nullopt : std::optional(found - headings.begin());
}

std::vector<std::size_t> Header::unused(std::string_view headings) const {
  const std::vector<std::string_view> wanted = split(headings, ' ');
  std::vector<std::size_t> found;
  for (std::size_t field = 0; field < row.size(); ++field) {
    std::string heading = simplified(row[field]);
    for (const std::string_view ending : {"_id", "_name", "_no", "_number", "_code"}) {
      heading.erase(heading.size() - (heading.ends_with(ending) ? ending.size() : 0));
    }
    if (std::ranges::count(wanted, heading) > 0 &&
        std::ranges::count(fields, std::optional(field)) == 0) {
      found.push_back(field);
    }
  }
  return found;
}

std::string Header::listed() const {
  constexpr std::size_t most = 15;
  std::vector<std::string> headings;
  for (std::size_t field = 0; field < std::min(row.filled(), most); ++field) {
    headings.push_back(in_quotes(row[field]));
  }
  return joined(headings) + (row.filled() > most ? ", ..." : "");
}

Header read_header(LineReader& lines, std::span<const Column> columns, const CsvSettings& settings,
                   std::optional<char> separator) {
  const std::vector<std::string_view> starts = line_starts(lines.preview());
  Header header = likeliest_header(starts, columns, settings, separator);
  if (header.row.size() == 0) {
    // Reading on meets the real fault, if there is one: a stray quote or byte, or an endless line.
    RowParser parser(',');
    const bool has_text = read_row(lines, parser, header.row);
    lines.refuse(1, has_text ? fmt::format("no header in the first {} lines", starts.size())
                             : "the file is empty");
  }
  locate_columns(header, lines, columns, settings);
  const std::size_t above = header.row.line - 1;
  for (std::size_t index = 0; index < above; ++index) {
    if (looks_like_data(first_row(starts[index], header.separator), header, columns)) {
      lines.refuse(index + 1, fmt::format("this looks like data, but the header is on line {}; "
                                          "move the header to the top",
                                          header.row.line));
    }
  }
  const std::string_view line = starts[above].substr(0, first_line_length(starts[above]));
  header.line_end = line.ends_with("\r\n") ? "\r\n" : (line.ends_with('\r') ? "\r" : "\n");
  while (lines.line() < above) {
    lines.next();
  }
  RowParser parser(header.separator);
  read_row(lines, parser, header.row);
  return header;
}

}  // namespace tducb::cli
