#include "render/table.hpp"

#include <algorithm>
#include <clocale>
#include <cwchar>
#include <stdexcept>

#include "text.hpp"

namespace tducb::cli {
namespace {

/// One very long name should not push every other row off the screen.
constexpr std::size_t widest_padding = 60;

/// In terminal cells: two for an ideograph, none for a combining accent.
std::size_t width_of(std::string_view text) {
  if (std::ranges::all_of(text, is_ascii)) {
    return text.size();
  }
  static const auto unicode = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  const auto before = ::uselocale(unicode);
  std::size_t total = 0;
  while (const std::optional<CodePoint> point = first_code_point(text)) {
    const int cells = ::wcwidth(static_cast<wchar_t>(point->value));
    total += cells < 0 ? 1 : static_cast<std::size_t>(cells);
    text.remove_prefix(point->bytes);
  }
  ::uselocale(before);
  return total;
}

}  // namespace

Table::Table(std::vector<Heading> headings) : headings_(std::move(headings)) {
  for (Heading& heading : headings_) {
    heading.text = harmless(heading.text);
    widths_.push_back(width_of(heading.text));
  }
}

void Table::add(std::span<const std::string> cells, Tone tone) {
  if (cells.size() != headings_.size()) {
    throw std::logic_error("a table row needs one cell for each heading");
  }
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const std::string text = harmless(cells[column]);
    widths_[column] = std::max(widths_[column], std::min(width_of(text), widest_padding));
    starts_.push_back((cells_ += text).size());
  }
  tones_.push_back(tone);
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
  const std::size_t index = row * headings_.size() + column;
  return std::string_view(cells_).substr(starts_[index], starts_[index + 1] - starts_[index]);
}

void Table::write(Sink& sink, std::string_view indent) const {
  std::string line;
  const auto write_line = [&](const auto& text_of, Tone tone) {
    line = indent;
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      const std::string_view text = text_of(column);
      const std::size_t padding = widths_[column] - std::min(widths_[column], width_of(text));
      const std::size_t before = headings_[column].align == Align::right ? padding : 0;
      line.append(before, ' ').append(text).append(padding - before + 2, ' ');
    }
    line.erase(line.find_last_not_of(' ') + 1);
    if (tone != Tone::plain) {
      line = coloured(line, tone);
    }
    sink.write(line += '\n');
  };
  write_line([&](std::size_t column) -> std::string_view { return headings_[column].text; },
             Tone::plain);
  for (std::size_t row = 0; row < rows(); ++row) {
    write_line([&](std::size_t column) { return cell(row, column); }, tones_[row]);
  }
}

}  // namespace tducb::cli
