#include "tables/settings.hpp"

#include <algorithm>

#include "io/decoder.hpp"
#include "text.hpp"

namespace tducb::cli {

OptionGroup csv_options() {
  return {"Reading CSV",
          {{.name = "column",
            .value = "NAME=HEADER",
            .help = "Read a column from another header, as in bid=\"Price EUR\"; may be repeated",
            .repeatable = true},
           {.name = "encoding",
            .value = "NAME",
            .help = "For a file that is not Unicode or Windows-1252, as in windows-1251"},
           {.name = "decimal",
            .value = "MARK",
            .help = "The decimal mark, for a file that does not show it",
            .choices = {"point", "comma"}},
           {.name = "totals",
            .value = "ACTION",
            .help = "What to do with a last row that is labelled Total",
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
