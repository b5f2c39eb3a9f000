#include "packed/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <set>
#include <utility>

#include "io/limits.hpp"
#include "packed/merged_cells.hpp"
#include "packed/workbook.hpp"
#include "text.hpp"

namespace tducb::cli {
namespace {

class SheetText final : public ByteSource, public TraitSource {
 public:
  SheetText(std::shared_ptr<const Workbook> book, const Sheet& sheet)
      : book_(std::move(book)),
        sheet_(sheet),
        xml_(book_->archive, sheet.part, max_sheet_bytes,
             {[this](std::string_view tag, Attributes attributes) { open(tag, attributes); },
              [this](std::string_view tag) { close(tag); },
              [this](std::string_view text) { add(text); }}) {}

  /// It reads no further than the first cell, and leaves the sheet of no further use.
  bool is_empty() {
    while (produced_ == 0 && cells_.empty() && xml_.advance()) {
    }
    return produced_ == 0 && cells_.empty();
  }

  std::vector<CellTraits> take_traits(std::uint64_t row) override {
    while (!traits_.empty() && traits_.front().first < row) {
      traits_.pop_front();
    }
    return traits_.empty() || traits_.front().first > row ? std::vector<CellTraits>()
                                                          : std::move(traits_.front().second);
  }

  std::size_t read(std::span<char> buffer) override {
    if (!merged_) {
      merged_.emplace(*book_, sheet_);
    }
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
  /// The parts of the cell that is being read.
  struct Stored {
    std::string type;
    unsigned style = 0;
    std::optional<std::string> value;
    std::optional<std::string> inline_text;
    std::optional<std::string> formula;
    std::optional<unsigned> shared_formula;  // Its number, if several cells have this formula.
  };

  void open(std::string_view tag, Attributes attributes) {
    if (tag == "c") {
      move_to(column_, place_in(attributes["r"]).column, max_sheet_columns);
      stored_ = {std::string(attributes["t"]), whole_in(attributes["s"])};
    } else if (tag == "row") {
      const unsigned before = std::max(row_, 1U);
      move_to(row_, whole_in(attributes["r"]), max_sheet_rows);
      text_.append(row_ - before, '\n');
      column_ = 0;
      std::erase_if(arrays_, [&](const auto& array) { return array.second.last.row < row_; });
    } else if (tag == "f" && attributes["t"] == "shared") {
      stored_.shared_formula = whole_in(attributes["si"]);
    } else if (tag == "f" && attributes["t"] == "array") {
      arrays_[column_] = area_in(attributes["ref"]).value_or(Area{});
    }
    in_reading_aid_ = in_reading_aid_ || tag == "rPh";
    target_ = tag == "v"                       ? &stored_.value
              : tag == "f"                     ? &stored_.formula
              : tag == "t" && !in_reading_aid_ ? &stored_.inline_text
                                               : nullptr;
    if (target_ != nullptr && !*target_) {
      target_->emplace();
    }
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
    if (target_ != nullptr) {
      require_short(target_->value().append(text).size(), max_row_bytes);
    }
  }

  void require_short(std::size_t size, std::size_t limit) const {
    if (size > limit) {
      book_->archive.refuse(fmt::format("at row {}, the cells hold more text than the limit of {}",
                                        row_, counted(limit, "byte")));
    }
  }

  /// Only the first cell of an array formula holds the formula.
  [[nodiscard]] bool is_in_array() const {
    const auto after = arrays_.upper_bound(column_);
    return after != arrays_.begin() && std::prev(after)->second.holds({row_, column_});
  }

  /// A program that writes formulas seldom works them out. It saves no value, or else a 0 and a
  /// request to Excel. Only a formula for a text may truly come to nothing.
  [[nodiscard]] bool was_never_calculated() const {
    if (!stored_.formula && !is_in_array()) {
      return false;
    }
    const std::optional<std::string>& value = stored_.value ? stored_.value : stored_.inline_text;
    return !value || (value->empty() && stored_.type != "str") ||
           (book_->awaits_calculation && (value->empty() || *value == "0"));
  }

  /// Only the first cell of a shared formula holds its text.
  bool sums_column() {
    const bool sums = stored_.formula && sums_own_column(*stored_.formula, {row_, column_});
    if (sums && stored_.shared_formula) {
      shared_sums_.insert(*stored_.shared_formula);
    }
    return sums || (stored_.shared_formula && shared_sums_.contains(*stored_.shared_formula));
  }

  Cell cell() {
    Cell cell{.traits = {.sums_column = sums_column()}};
    const std::string& type = stored_.type;
    if (was_never_calculated()) {
      cell.text = "=a formula with no saved value; recalculate and save it";
      cell.traits.has_no_value = true;
    } else if (stored_.inline_text && (type == "inlineStr" || !stored_.value)) {
      cell.text = unescaped_cell(*stored_.inline_text);
    } else if (!stored_.value || stored_.value->empty()) {
      return {};
    } else if (type == "b") {
      cell.text = stored_.value == "0" ? "FALSE" : "TRUE";
    } else if (type.empty() || type == "n") {
      const CellStyle& style = book_->style(stored_.style);
      cell.text = number_cell(*stored_.value, style.format, book_->epoch);
      cell.traits.is_number = style.format == CellFormat::number;
      cell.traits.currency = style.currency;
    } else {
      cell.text = unescaped_cell(type == "s" ? book_->shared_string(whole_in(*stored_.value))
                                             : *stored_.value);
      cell.traits.has_no_value = type == "e";
    }
    return cell;
  }

  void close(std::string_view tag) {
    target_ = nullptr;
    in_reading_aid_ = in_reading_aid_ && tag != "rPh";
    if (tag == "row" && !cells_.empty()) {
      write_row();
    } else if (Cell read = tag == "c" && column_ > 0 ? cell() : Cell{}; !read.text.empty()) {
      // One shared text may fill any number of cells.
      require_short(row_bytes_ += read.text.size(), max_workbook_part_bytes);
      cells_.resize(column_);
      cells_.back() = std::move(read);
    }
  }

  void write_row() {
    if (merged_) {
      merged_->fill(row_, cells_);
    }
    std::vector<CellTraits>& traits = traits_.emplace_back(row_, 0).second;
    traits.reserve(cells_.size());
    for (Cell& cell : cells_) {
      std::ranges::replace_if(
          cell.text, [](char letter) { return letter == '\n' || letter == '\r'; }, ' ');
      const std::size_t before = text_.size();
      text_ += traits.empty() ? "" : ",";
      text_ += cell.text.find_first_of(",\"") == std::string::npos
                   ? cell.text
                   : '"' + replaced(cell.text, "\"", "\"\"") + '"';
      traits.push_back(cell.traits);
      produced_ += text_.size() - before;
      book_->archive.require_modest(produced_);
      require_short(text_.size() - used_, max_workbook_part_bytes);
    }
    cells_.clear();
    row_bytes_ = 0;
  }

  std::shared_ptr<const Workbook> book_;
  Sheet sheet_;
  XmlPart xml_;
  std::optional<MergedCells> merged_;
  std::string text_;
  std::size_t used_ = 0;
  std::uint64_t produced_ = 0;
  std::deque<std::pair<unsigned, std::vector<CellTraits>>> traits_;  // By row, until taken.

  unsigned row_ = 0;
  unsigned column_ = 0;
  std::vector<Cell> cells_;  // Of this row so far.
  std::size_t row_bytes_ = 0;
  Stored stored_;
  std::optional<std::string>* target_ = nullptr;  // The part that text now belongs to.
  bool in_reading_aid_ = false;
  std::map<unsigned, Area> arrays_;  // The array formulas that reach this row, by first column.
  std::set<unsigned> shared_sums_;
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
  const auto opened = [&](const Sheet& chosen) {
    auto text = std::make_unique<SheetText>(book, chosen);
    TraitSource* traits = text.get();
    return Unpacked{Packing::workbook, std::move(text), chosen.name, {}, traits};
  };
  if (sheet) {
    return opened(sheet_named(*book, *sheet));
  }
  Unpacked result{Packing::workbook};
  std::vector<Sheet> sheets = book->sheets;
  std::ranges::stable_sort(sheets, {}, &Sheet::is_hidden);
  for (const Sheet& candidate : sheets) {
    if (SheetText(book, candidate).is_empty()) {
      continue;
    }
    if (result.text) {
      result.other_sheets.push_back(candidate.name);
    } else {
      result = opened(candidate);
    }
  }
  if (!result.text) {
    book->archive.refuse("every sheet of the workbook is empty");
  }
  return result;
}

}  // namespace tducb::cli
