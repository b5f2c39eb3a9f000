// Rows of text, for the terminal or for a page.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/sink.hpp"
#include "render/terminal.hpp"

namespace tducb::cli {

enum class Align : std::uint8_t { left, right };

struct Heading {
  std::string text;
  Align align = Align::left;
};

/// Cells may hold any text: it is made harmless as it is added.
class Table {
 public:
  explicit Table(std::vector<Heading> headings);

  /// Takes one cell for each heading. `tone` colours the row.
  void add(std::span<const std::string> cells, Tone tone = Tone::plain);
  void add(std::initializer_list<std::string> cells, Tone tone = Tone::plain) {
    add(std::span(cells.begin(), cells.size()), tone);
  }

  [[nodiscard]] const std::vector<Heading>& headings() const { return headings_; }
  [[nodiscard]] std::size_t rows() const { return tones_.size(); }
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;
  [[nodiscard]] Tone tone(std::size_t row) const { return tones_[row]; }

  /// Writes the headings and rows in aligned columns.
  void write(Sink& sink, std::string_view indent = "") const;

  /// For more rows than are worth keeping, show each to make_room(), then call write(), and then
  /// pass each to write_row().
  void make_room(std::span<const std::string> cells);
  void write_row(Sink& sink, std::string_view indent, std::span<const std::string> cells) const;

 private:
  template <class Cells>
  void write_line(Sink& sink, std::string_view indent, const Cells& text_of, Tone tone) const;

  std::vector<Heading> headings_;
  std::vector<std::size_t> widths_;
  std::string cells_;  // End to end.
  std::vector<std::size_t> starts_{0};
  std::vector<Tone> tones_;
  mutable std::string line_;  // Kept for its memory.
};

}  // namespace tducb::cli
