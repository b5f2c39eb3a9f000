#include "render/junit.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "text.hpp"

namespace tducb::cli {

void write_junit(Sink& sink, std::string_view suite, std::span<const JunitCase> cases) {
  const auto count = [&](JunitResult result) {
    return std::ranges::count(cases, result, &JunitCase::result);
  };
  double seconds = 0;
  for (const JunitCase& test : cases) {
    seconds += test.seconds;
  }
  const std::string totals = fmt::format(
      R"(name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}")", markup_escaped(suite),
      cases.size(), count(JunitResult::failure), count(JunitResult::error), seconds);
  sink.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  sink.write(fmt::format("<testsuites {0}>\n  <testsuite {0} skipped=\"{1}\">\n", totals,
                         count(JunitResult::skipped)));
  for (const JunitCase& test : cases) {
    sink.write(fmt::format("    <testcase classname=\"{}\" name=\"{}\" time=\"{:.3f}\">\n",
                           markup_escaped(suite), markup_escaped(test.name), test.seconds));
    if (test.result == JunitResult::passed) {
      const std::string output = test.message + (test.details.empty() ? "" : '\n' + test.details);
      sink.write(fmt::format("      <system-out>{}</system-out>\n", markup_escaped(output)));
    } else {
      constexpr std::array elements{"", "failure", "error", "skipped"};
      sink.write(fmt::format("      <{0} message=\"{1}\">{2}</{0}>\n",
                             elements[static_cast<std::size_t>(test.result)],
                             markup_escaped(test.message), markup_escaped(test.details)));
    }
    sink.write("    </testcase>\n");
  }
  sink.write("  </testsuite>\n</testsuites>\n");
}

}  // namespace tducb::cli
