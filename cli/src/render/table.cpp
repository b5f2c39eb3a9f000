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

void Table::make_room(std::span<const std::string> cells) {
  if (cells.size() != headings_.size()) {
    throw std::logic_error("a table row needs one cell for each heading");
  }
  for (std::size_t column = 0; column < cells.size(); ++column) {
    widths_[column] =
        std::max(widths_[column], std::min(width_of(harmless(cells[column])), widest_padding));
  }
}

void Table::add(std::span<const std::string> cells, Tone tone) {
  make_room(cells);
  for (const std::string& cell : cells) {
    starts_.push_back((cells_ += harmless(cell)).size());
  }
  tones_.push_back(tone);
}

std::string_view Table::cell(std::size_t row, std::size_t column) const {
  const std::size_t index = row * headings_.size() + column;
  return std::string_view(cells_).substr(starts_[index], starts_[index + 1] - starts_[index]);
}

template <class Cells>
void Table::write_line(Sink& sink, std::string_view indent, const Cells& text_of, Tone tone) const {
  line_ = indent;
  for (std::size_t column = 0; column < headings_.size(); ++column) {
    const auto& text = text_of(column);
    const std::size_t padding = widths_[column] - std::min(widths_[column], width_of(text));
    const std::size_t before = headings_[column].align == Align::right ? padding : 0;
    line_.append(before, ' ').append(text).append(padding - before + 2, ' ');
  }
  line_.erase(line_.find_last_not_of(' ') + 1);
  if (tone != Tone::plain) {
    line_ = coloured(line_, tone);
  }
  sink.write(line_ += '\n');
}

void Table::write(Sink& sink, std::string_view indent) const {
  write_line(
      sink, indent, [&](std::size_t column) { return headings_[column].text; }, Tone::plain);
  for (std::size_t row = 0; row < rows(); ++row) {
    write_line(
        sink, indent, [&](std::size_t column) { return cell(row, column); }, tones_[row]);
  }
}

void Table::write_row(Sink& sink, std::string_view indent,
                      std::span<const std::string> cells) const {
  write_line(
      sink, indent, [&](std::size_t column) { return harmless(cells[column]); }, Tone::plain);
}

}  // namespace tducb::cli
