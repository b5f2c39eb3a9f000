#include "tables/headings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "tables/names.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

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

}  // namespace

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

std::string simplified(std::string_view heading) {
  std::string simple = lower_case(on_one_line(name_in_cell(trimmed(heading))));
  std::ranges::replace_if(
      simple, [](char letter) { return contains(" -", letter); }, '_');
  return simple;
}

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
    const bool has_default = !column.default_unless.empty();
    if (has_default && !chosen && !similar) {
      for (const std::size_t field : header.unused(column.default_unless)) {
        const bool is_taken = std::ranges::count(lent, field) > 0 ||
                              std::ranges::count(columns, headings[field], &Column::name) > 0;
        similar = similar || is_taken ? similar : field;
      }
    }
    const std::string guess = similar ? header.quoted(*similar) : "\"HEADER\"";
    const std::string remedy = fmt::format("--column {}={}", column.name, guess);
    if (chosen || (column.required && (!has_default || similar))) {
      refuse(fmt::format(
          "no column is named {}; the header has {}; choose one with {}{}", in_quotes(heading),
          header.listed(), remedy,
          similar ? "" : fmt::format(", or by its place, as in --column {}=2", column.name)));
    }
    if (similar && std::ranges::count(lent, similar) == 0) {
      header.notes.push_back(fmt::format("column {} is ignored; {} reads it", guess, remedy));
    }
    header.fields.emplace_back();
  }
}

}  // namespace tducb::cli
