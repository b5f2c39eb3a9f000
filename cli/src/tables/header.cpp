#include "tables/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "io/limits.hpp"
#include "tables/names.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

/// With one space for each run of spaces and line breaks.
std::string on_one_line(std::string_view heading) {
  std::string line;
  for (const char letter : trimmed(heading)) {
    if (!contains(" \r\n", letter)) {
      line += letter;
    } else if (!line.ends_with(' ')) {
      line += ' ';
    }
  }
  return line;
}

/// "Failed at" and "failed_at" are one heading.
std::string simplified(std::string_view heading) {
  std::string simple = lower_case(on_one_line(name_in_cell(trimmed(heading))));
  std::ranges::replace_if(
      simple, [](char letter) { return contains(" -", letter); }, '_');
  return simple;
}

/// "3" and "#3" choose the third field, which is number 2.
std::optional<std::size_t> field_at(std::string_view place) {
  place = trimmed(place);
  place.remove_prefix(place.starts_with('#') ? 1 : 0);
  std::size_t number = 0;
  const auto read = std::from_chars(place.data(), place.data() + place.size(), number);
  return read.ptr == place.data() + place.size() && number > 0 ? std::optional(number - 1)
                                                               : std::nullopt;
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
  Header best;
  // Where no line names a column, the widest is the one to show in the message.
  std::pair<std::ptrdiff_t, std::size_t> best_score;
  for (std::size_t index = 0; index < starts.size(); ++index) {
    for (const char separator : separators) {
      Row row = first_row(starts[index], separator);
      const std::vector<std::string> headings = simplified(row);
      const auto named = std::ranges::count_if(
          wanted, [&](const auto& name) { return std::ranges::count(headings, name) > 0; });
      // The first row of data may end in empty cells, but a title has just one.
      const std::size_t width = row.filled() > 1 ? row.size() : row.filled();
      if (const std::pair score(named, named > 0 ? 0 : (has_places ? width : row.filled()));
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

/// The heading that --column gives the column, if that is meant for this file.
std::optional<std::string> chosen_heading(const Header& header, const Column& column,
                                          const CsvSettings& settings) {
  const auto mapping = settings.headers.find(column.name);
  if (mapping == settings.headers.end()) {
    return std::nullopt;
  }
  // Of two files, a place is meant for the one that does not name the column plainly.
  const std::vector<std::string> headings = simplified(header.row);
  const bool is_for_other_file = !header.has(mapping->second) ||
                                 (std::ranges::count(headings, simplified(mapping->second)) == 0 &&
                                  std::ranges::count(headings, column.name) == 1);
  return settings.headers_are_shared && is_for_other_file ? std::nullopt
                                                          : std::optional(mapping->second);
}

/// A heading that holds the column's name, as "Bid (EUR)" does.
std::optional<std::size_t> similar_field(const std::vector<std::string>& headings,
                                         const Column& column) {
  for (std::size_t field = 0; field < headings.size() && column.content != Content::time; ++field) {
    const auto holds = [&](std::string_view word) {
      return !word.empty() && headings[field].find(word) != std::string::npos;
    };
    if (holds(column.name) && std::ranges::none_of(split(column.unlike, ' '), holds)) {
      return field;
    }
  }
  return std::nullopt;
}

void locate_columns(Header& header, const LineReader& lines, std::span<const Column> columns,
                    const CsvSettings& settings) {
  const std::vector<std::string> headings = simplified(header.row);
  const auto refuse = [&](const std::string& cause) { lines.refuse(header.row.line, cause); };
  std::vector<std::optional<std::size_t>> lent;  // To other columns than they are named for.
  for (const Column& column : columns) {
    const std::optional<std::string> chosen = chosen_heading(header, column, settings);
    lent.push_back(chosen ? header.find(*chosen) : std::nullopt);
  }
  for (const Column& column : columns) {
    const std::optional<std::string> chosen = chosen_heading(header, column, settings);
    const std::string heading = chosen.value_or(std::string(column.name));
    std::optional<std::size_t> found = header.find(heading);
    if (!found && !chosen && !column.other_names.empty()) {
      const auto other = std::ranges::find_first_of(headings, split(column.other_names, ' '));
      found = other == headings.end() ? found : other - headings.begin();
    }
    const bool is_lent = !chosen && found && std::ranges::count(lent, found) > 0;
    if (found && !is_lent) {
      const auto again = std::find(headings.begin() + static_cast<std::ptrdiff_t>(*found) + 1,
                                   headings.end(), headings[*found]);
      if (again != headings.end() && field_at(heading) != found) {
        refuse(
            fmt::format("columns {0} and {1} are both named {2}; choose one by its place, as in "
                        "--column {3}={0}",
                        *found + 1, again - headings.begin() + 1, in_quotes(heading), column.name));
      }
      header.fields.push_back(found);
      continue;
    }
    std::optional<std::size_t> similar = is_lent ? std::nullopt : similar_field(headings, column);
    if (column.default_unless && !chosen && !similar) {
      for (const std::size_t field : header.unused(*column.default_unless)) {
        similar = similar || std::ranges::count(lent, field) > 0 ? similar : field;
      }
    }
    const std::string guess = similar ? header.quoted(*similar) : "\"HEADER\"";
    const std::string remedy = fmt::format("--column {}={}", column.name, guess);
    if (chosen || (column.required && (!column.default_unless || similar))) {
      refuse(fmt::format(
          "no column is named {}; the header has {}; choose one with {}{}", in_quotes(heading),
          header.listed(), remedy,
          similar ? "" : fmt::format(", or by its place, as in --column {}=2", column.name)));
    }
    if (similar) {
      header.notes.push_back(fmt::format("column {} is ignored; {} reads it", guess, remedy));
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
