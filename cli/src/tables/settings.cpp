#include "tables/settings.hpp"

#include <algorithm>

#include "io/decoder.hpp"
#include "text.hpp"

namespace tducb::cli {

OptionGroup csv_options() {
  return {
      "Reading tables: CSV, gzip or .xlsx",
      {{.name = "column",
        .value = "NAME=HEADER",
        .help =
            "Choose a column by header or place, as in bid=\"Price EUR\" or bid=3; may be repeated",
        .repeatable = true},
       {.name = "where",
        .value = "COLUMN=VALUE",
        .help = "Read only the rows that hold this value, as in side=sell; may be repeated",
        .repeatable = true},
       {.name = "sheet",
        .value = "NAME",
        .help = "A workbook's sheet, by name or number (default: the first)"},
       {.name = "encoding",
        .value = "NAME",
        .help = "For a file that is not Unicode or Windows-1252, as in windows-1251"},
       {.name = "decimal",
        .value = "MARK",
        .help = "The decimal mark, for a file that does not show it",
        .choices = {"point", "comma"}},
       {.name = "totals",
        .value = "ACTION",
        .help = "What to do with rows that are labelled Total, Average or the like",
        .choices = {"skip", "keep"}}}};
}

CsvSettings read_csv_settings(const Arguments& arguments, std::span<const Column> columns) {
  std::vector<std::string> names;
  for (const Column& column : columns) {
    if (std::ranges::count(names, column.name) == 0) {
      names.emplace_back(column.name);
    }
  }
  CsvSettings settings{.encoding = arguments.optional_text("encoding")};
  for (const std::string_view mapping : arguments.texts("column")) {
    const std::size_t equals = mapping.find('=');
    const std::string name = lower_case(trimmed(mapping.substr(0, equals)));
    if (equals == std::string_view::npos || trimmed(mapping.substr(equals + 1)).empty()) {
      arguments.refuse("column", in_quotes(mapping) + " is not of the form NAME=HEADER");
    }
    if (std::ranges::count(names, name) == 0) {
      arguments.refuse("column", in_quotes(name) + " is not one of " + joined(names));
    }
    if (!settings.headers.emplace(name, mapping.substr(equals + 1)).second) {
      arguments.refuse("column", name + " is mapped twice");
    }
  }
  settings.sheet = arguments.optional_text("sheet");
  for (const std::string_view filter : arguments.texts("where")) {
    const std::size_t equals = filter.find('=');
    const std::string heading(trimmed(filter.substr(0, equals)));
    if (equals == std::string_view::npos || heading.empty()) {
      arguments.refuse("where", in_quotes(filter) + " is not of the form COLUMN=VALUE");
    }
    const auto known = std::ranges::find_if(settings.filters, [&](const RowFilter& other) {
      return same_but_for_case(other.heading, heading);
    });
    (known == settings.filters.end() ? settings.filters.emplace_back(RowFilter{heading}) : *known)
        .values.emplace_back(trimmed(filter.substr(equals + 1)));
  }
  if (settings.encoding) {
    // To iconv, "" is the locale's encoding, and "//IGNORE" drops what it cannot read.
    if (settings.encoding->empty() || contains(*settings.encoding, '/')) {
      arguments.refuse("encoding", "needs the plain name of an encoding");
    }
    try {
      const Converter known(*settings.encoding, "UTF-8");
    } catch (const Error& error) {
      arguments.refuse("encoding", error.what());
    }
  }
  if (arguments.given("decimal")) {
    settings.decimal_mark = arguments.text("decimal") == "point" ? '.' : ',';
  }
  if (arguments.given("totals")) {
    settings.totals = arguments.text("totals") == "skip" ? Totals::skip : Totals::keep;
  }
  return settings;
}

}  // namespace tducb::cli
