#include "packed/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/limits.hpp"
#include "packed/workbook.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr unsigned max_sheet_rows = 1'048'576;
constexpr unsigned max_sheet_columns = 16'384;

class SheetText final : public ByteSource {
 public:
  SheetText(std::shared_ptr<const Workbook> book, const Sheet& sheet)
      : book_(std::move(book)),
        xml_(book_->archive, sheet.part, max_sheet_bytes,
             {[this](std::string_view tag, Attributes attributes) { open(tag, attributes); },
              [this](std::string_view tag) { close(tag); },
              [this](std::string_view text) { add(text); }}) {}

  bool is_empty() {
    while (!has_cell_ && xml_.advance()) {
    }
    return !has_cell_;
  }

  std::size_t read(std::span<char> buffer) override {
    if (text_.size() - used_ < buffer.size()) {
      text_.erase(0, std::exchange(used_, 0));
    }
    while (text_.size() - used_ < buffer.size() && xml_.advance()) {
    }
    const std::size_t count = text_.copy(buffer.data(), buffer.size(), used_);
    used_ += count;
    return count;
  }

 private:
  void open(std::string_view tag, Attributes attributes) {
    if (tag == "c") {
      unsigned named = 0;
      for (const char letter : attributes["r"].substr(0, 4)) {
        named = is_letter(letter) ? named * 26 + (letter & 0x1f) : named;
      }
      move_to(column_, named, max_sheet_columns);
      type_ = attributes["t"];
      style_ = whole_in(attributes["s"]);
      value_.clear();
      has_formula_ = false;
    } else if (tag == "row") {
      const unsigned before = std::max(row_, 1U);
      move_to(row_, whole_in(attributes["r"]), max_sheet_rows);
      text_.append(row_ - before, '\n');
      column_ = 0;
      written_column_ = 1;
    }
    has_formula_ = has_formula_ || tag == "f";
    in_reading_aid_ = in_reading_aid_ || tag == "rPh";
    in_value_ = (tag == "v" || tag == "t") && !in_reading_aid_;
  }

  /// `named` is 0 for the next one.
  void move_to(unsigned& place, unsigned named, unsigned limit) const {
    const unsigned next = named == 0 ? place + 1 : named;
    if (next <= place || next > limit) {
      book_->archive.refuse(
          fmt::format("the sheet is damaged: its cells are out of order at row {}", row_));
    }
    place = next;
  }

  void add(std::string_view text) {
    value_ += in_value_ ? text : "";
    require_short(value_.size(), max_row_bytes);
  }

  void require_short(std::size_t size, std::size_t limit) const {
    if (size > limit) {
      book_->archive.refuse(fmt::format("at row {}, the cells hold more text than the limit of {}",
                                        row_, counted(limit, "byte")));
    }
  }

  [[nodiscard]] std::string cell() const {
    if (value_.empty()) {
      // A program that writes formulas seldom works them out. They must not pass for empty cells.
      return has_formula_ && type_ != "str" ? "=a formula with no saved value; open and save it"
                                            : "";
    }
    if (type_ == "b") {
      return value_ == "0" ? "FALSE" : "TRUE";
    }
    if (type_.empty() || type_ == "n") {
      return number_cell(value_, book_->format(style_), book_->epoch);
    }
    return unescaped_cell(type_ == "s" ? book_->shared_string(whole_in(value_)) : value_);
  }

  void close(std::string_view tag) {
    in_value_ = false;
    in_reading_aid_ = in_reading_aid_ && tag != "rPh";
    std::string text = tag == "c" && column_ >= written_column_ ? cell() : "";
    if (text.empty()) {
      return;
    }
    std::ranges::replace_if(
        text, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
    const std::size_t before = text_.size();
    text_.append(column_ - std::exchange(written_column_, column_), ',');
    text_ += text.find_first_of(",\"") == std::string::npos
                 ? text
                 : '"' + replaced(text, "\"", "\"\"") + '"';
    has_cell_ = true;
    // One shared text may fill any number of cells.
    produced_ += text_.size() - before;
    book_->archive.require_modest(produced_);
    require_short(text_.size() - used_, max_workbook_part_bytes);
  }

  std::shared_ptr<const Workbook> book_;
  XmlPart xml_;
  std::string text_;
  std::size_t used_ = 0;
  std::uint64_t produced_ = 0;
  unsigned row_ = 0;
  unsigned column_ = 0;
  unsigned written_column_ = 1;
  std::string type_;
  unsigned style_ = 0;
  std::string value_;
  bool in_value_ = false;
  bool in_reading_aid_ = false;
  bool has_formula_ = false;
  bool has_cell_ = false;
};

/// By its name, or else by its number.
const Sheet& sheet_named(const Workbook& book, const std::string& wanted) {
  std::vector<std::string> names;
  for (const Sheet& sheet : book.sheets) {
    if (same_but_for_case(trimmed(sheet.name), trimmed(wanted))) {
      return sheet;
    }
    names.push_back(in_quotes(sheet.name));
  }
  const unsigned number = std::ranges::all_of(wanted, is_digit) ? whole_in(wanted) : 0;
  if (number == 0 || number > book.sheets.size()) {
    book.archive.refuse(
        fmt::format("no sheet is named {}; the workbook has {}", in_quotes(wanted), joined(names)));
  }
  return book.sheets[number - 1];
}

}  // namespace

Unpacked open_workbook(Input& input, const std::optional<std::string>& sheet) {
  const auto book = std::make_shared<const Workbook>(input);
  if (sheet) {
    const Sheet& chosen = sheet_named(*book, *sheet);
    return {Packing::workbook, std::make_unique<SheetText>(book, chosen), chosen.name};
  }
  Unpacked result{Packing::workbook};
  std::vector<Sheet> sheets = book->sheets;
  std::ranges::stable_sort(sheets, {}, &Sheet::is_hidden);
  for (const Sheet& candidate : sheets) {
    auto text = std::make_unique<SheetText>(book, candidate);
    if (text->is_empty()) {
      continue;
    }
    if (result.text) {
      result.other_sheets.push_back(candidate.name);
    } else {
      result.text = std::move(text);
      result.sheet = candidate.name;
    }
  }
  if (!result.text) {
    book->archive.refuse("every sheet of the workbook is empty");
  }
  return result;
}

}  // namespace tducb::cli
