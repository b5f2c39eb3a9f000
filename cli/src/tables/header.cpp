#include "tables/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "io/limits.hpp"
#include "tables/headings.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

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

/// How the opening lines fall into rows under one separator.
struct Grid {
  char separator = ',';
  std::size_t rows = 0;  ///< That have the commonest width above 1.
  std::size_t width = 0;
  std::size_t first = 0;  ///< The place of the first of those.
};

/// Text may hold any number of commas, but only the true separator gives line after line one width.
Grid steadiest_grid(std::span<const std::string_view> starts, std::string_view separators) {
  Grid best{separators.front()};
  for (const char separator : separators) {
    std::map<std::size_t, Grid> by_width;
    for (std::size_t index = 0; index < starts.size(); ++index) {
      const Row row = first_row(starts[index], separator);
      if (row.filled() < 2) {
        continue;
      }
      Grid& grid =
          by_width.try_emplace(row.size(), Grid{separator, 0, row.size(), index}).first->second;
      if (++grid.rows; std::tie(grid.rows, grid.width) > std::tie(best.rows, best.width)) {
        best = grid;
      }
    }
  }
  return best;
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
    if (column.content == Content::name && !column.other_names.empty()) {
      const std::vector<std::string_view> others = split(column.other_names, ' ');
      wanted.insert(wanted.end(), others.begin(), others.end());
    }
  }
  for (const auto& [name, heading] : settings.headers) {
    if (!field_at(heading)) {  // A number may as well be in a row of data.
      wanted.push_back(simplified(heading));
    }
  }
  const bool has_places = std::ranges::any_of(
      settings.headers, [](const auto& mapping) { return field_at(mapping.second).has_value(); });
  const Grid grid = steadiest_grid(starts, separators);
  Header best;
  // Where no line names a column, the widest is the one to show in the message.
  std::pair<std::ptrdiff_t, std::size_t> best_score;
  for (std::size_t index = 0; index < starts.size(); ++index) {
    for (const char separator : separators) {
      Row row = first_row(starts[index], separator);
      const std::vector<std::string> headings = simplified(row);
      const auto named = std::ranges::count_if(
          wanted, [&](const auto& name) { return std::ranges::count(headings, name) > 0; });
      // Between tabs, a cell of text may hold commas, and even a column's name between them.
      const bool is_text = grid.separator == '\t' && index > grid.first &&
                           first_row(starts[index], '\t').size() == grid.width;
      if (separator != grid.separator && (named == 0 || is_text)) {
        continue;
      }
      // The first row of data may end in empty cells, but a title has just one.
      const std::size_t width = row.filled() > 1 ? row.size() : row.filled();
      const std::size_t shown = std::min(row.filled(), std::max<std::size_t>(grid.width, 1));
      if (const std::pair score(named, named > 0 ? 0 : (has_places ? width : shown));
          score > best_score) {
        best_score = score;
        row.line = index + 1;
        best = {.row = std::move(row), .separator = separator};
        best.may_be_data = named == 0 && has_places;
      }
    }
  }
  return best;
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

/// Whether a first row that names no column is data: it has a number where a number is chosen, and
/// is not the 0, 1, 2 with which pandas heads columns that have no names.
bool is_data(const Row& row, std::span<const Column> columns, const CsvSettings& settings) {
  bool counts_up = true;
  for (std::size_t field = 0; field < row.size(); ++field) {
    counts_up = counts_up && row[field] == std::to_string(field);
  }
  bool has_number = false;
  for (const Column& column : columns) {
    const auto mapping = settings.headers.find(column.name);
    const auto field = mapping == settings.headers.end() ? std::nullopt : field_at(mapping->second);
    if (field && *field >= row.size()) {
      return false;  // It is no place, but a heading such as 2024.
    }
    const WrittenNumber number = read_written_number(field ? row[*field] : "");
    has_number =
        has_number || (column.content != Content::name && (number.with_point || number.with_comma));
  }
  return has_number && !counts_up;
}

Row numbered_headings(const Row& first) {
  std::string line;
  for (std::size_t field = 1; field <= first.size(); ++field) {
    line += fmt::format("{}#{}", field == 1 ? "" : ",", field);
  }
  Row row{first.line};
  RowParser(',').feed(line, row);
  return row;
}

}  // namespace

std::string Header::quoted(std::size_t field) const { return in_quotes(on_one_line(row[field])); }

std::optional<std::size_t> Header::find(std::string_view heading) const {
  const std::vector<std::string> headings = simplified(row);
  const auto found = std::ranges::find(headings, simplified(heading));
  if (found != headings.end()) {
    return found - headings.begin();
  }
  const std::optional<std::size_t> field = field_at(heading);
  return field < headings.size() ? field : std::nullopt;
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
    headings.push_back(quoted(field));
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
  const bool has_no_header = header.may_be_data && is_data(header.row, columns, settings);
  if (has_no_header) {
    header.row = numbered_headings(header.row);
  }
  if (header.may_be_data) {
    header.notes.push_back(fmt::format("line {} is read as {}", header.row.line,
                                       has_no_header ? "data, with no header" : "the header"));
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
  if (!has_no_header) {
    RowParser parser(header.separator);
    read_row(lines, parser, header.row);
  }
  return header;
}

}  // namespace tducb::cli
