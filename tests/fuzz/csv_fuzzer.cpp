// A file is refused, or its values survive being written in its own dialect and read again.
#include <array>

#include "fuzzing.hpp"
#include "tables/reader.hpp"

namespace {

using namespace tducb;
using namespace tducb::cli;

constexpr auto columns =
    std::to_array<Column>({{"worker", Content::name, true}, {"bid", Content::money, true}});

using Rows = std::vector<std::pair<std::string, reference::Rational>>;

Rows read(std::string_view bytes, const CsvSettings& settings, Dialect& dialect) {
  Input input = fuzzing::input_of(bytes);
  CsvReader csv(input, columns, settings);
  Rows rows;
  while (csv.next()) {
    rows.emplace_back(csv.name(0), csv.number(1));
  }
  dialect = csv.dialect();
  return rows;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  Rows rows;
  Dialect dialect;
  try {
    rows = read(fuzzing::text_of(bytes, size), {}, dialect);
  } catch (const Error&) {
    return 0;
  }
  dialect.encoding = "UTF-8";
  dialect.separator =
      dialect.separator == ';' || dialect.separator == '\t' ? dialect.separator : ',';
  Sink sink;
  CsvWriter csv(sink, dialect);
  csv.text("worker").text("bid").end_row();
  for (const auto& [name, bid] : rows) {
    csv.text(name).number(bid).end_row();
  }
  fuzzing::require(read(sink.text(), {.totals = Totals::keep}, dialect) == rows,
                   "rows read back as they were written");
  return 0;
}
