// A number is refused, or survives being written and read again, and both readers agree on it.
#include "fuzzing.hpp"
#include "tables/writer.hpp"
#include "written_number.hpp"

namespace {

using tducb::fuzzing::require;
using namespace tducb;

std::optional<reference::Rational> value_of(std::string_view text) {
  try {
    return reference::parse_number(text);
  } catch (const reference::InvalidInput&) {
    return std::nullopt;
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  const std::string_view text = fuzzing::text_of(bytes, size);
  const cli::WrittenNumber written = cli::read_written_number(text);
  if (const auto value = value_of(text)) {
    require(written.with_point && value_of(*written.with_point) == value,
            "a plain number means the same in a cell");
  }
  for (const char mark : {'.', ','}) {
    if (const auto value = value_of(written.with(mark).value_or(""))) {
      const std::string exact = cli::exact_text(*value);
      require(exact.size() > reference::max_number_length || value_of(exact) == value,
              "a number reads back as it was written");
      const auto compact = cli::CompactNumber::parse(*written.with(mark));
      require(compact.exact() == *value && compact.fraction_text() == reference::to_string(*value),
              "a compact number is the same number");
      require(compact.nearest() == reference::to_double(*value),
              "the quick conversion rounds as the reference does");
    }
  }
  return 0;
}
