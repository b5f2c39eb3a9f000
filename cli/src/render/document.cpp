#include "render/document.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "text.hpp"

namespace tducb::cli {

void TerminalText::paragraph(std::string_view text, Tone tone) {
  sink_.write(coloured(wrapped(harmless(text), indent_), tone));
}

void TerminalText::line(std::string_view before, std::string_view marked, Tone tone,
                        std::string_view after) {
  sink_.write(indent_ + harmless(before) + coloured(harmless(marked), tone) + harmless(after) +
              '\n');
}

void TerminalText::code(std::string_view text) {
  for (const std::string_view part : split(text, '\n')) {
    line(part);
  }
}

void TerminalText::facts(const std::vector<Fact>& facts) {
  std::size_t longest = 0;
  for (const Fact& fact : facts) {
    longest = std::max(longest, fact.name.size());
  }
  for (const Fact& fact : facts) {
    line(fmt::format("{:<{}}  {}", fact.name, longest, fact.value));
  }
}

// The rows are worked out twice: first for the widths of the columns, and then to be written.
void TerminalText::long_table(const LongTable& table) {
  Table frame(table.headings);
  std::vector<std::string> cells(table.headings.size());
  for (std::size_t row = 0; row < table.rows; ++row) {
    table.fill(row, cells);
    frame.make_room(cells);
  }
  frame.write(sink_, indent_);
  for (std::size_t row = 0; row < table.rows; ++row) {
    table.fill(row, cells);
    frame.write_row(sink_, indent_, cells);
  }
}

}  // namespace tducb::cli
