// How DataRows tells a row that only sums up others from a row of data.
#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <utility>

#include "tables/data_rows.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

/// How far below a row named Max or Min to look for the rows that it may sum up.
constexpr std::size_t most_rows_summed_up_ahead = 20'000;

}  // namespace

/// A label counts where a name should be. Other columns may hold such words as data, so they count
/// only in a row that has no name, or a last row of totals.
DataRows::Labelled DataRows::labelled(const Row& row) const {
  bool has_data = false;
  for (std::size_t column = 0; column < columns_.size() && !row.traits.empty(); ++column) {
    if (columns_[column].content != Content::name && traits(row, column).sums_column) {
      return {Label::total, *header_.fields[column], true};
    }
    has_data = has_data ||
               ((columns_[column].content != Content::name || columns_[column].name == "worker") &&
                !cell(row, column).empty());
  }
  // Beside a worker or a number that is read, such a formula may only count the rows.
  if (const auto sum = std::ranges::find_if(row.traits, &CellTraits::sums_column);
      !has_data && sum != row.traits.end()) {
    return {Label::total, static_cast<std::size_t>(sum - row.traits.begin()), true};
  }
  bool is_named = !name_fields_.empty();
  for (const std::size_t field : name_fields_) {
    const std::string_view name = field < row.size() ? row[field] : "";
    if (const Label label = label_of(name); label != Label::none) {
      return {label, field};
    }
    is_named = is_named && !name.empty();
  }
  for (std::size_t field = 0; !is_named && field < row.size(); ++field) {
    if (const Label label = label_of(row[field]); label != Label::none) {
      return {label, field};
    }
  }
  const bool is_last = &row == &row_ && ahead_.empty();
  return is_last && label_of(row[0]) == Label::total ? Labelled{Label::total, 0} : Labelled{};
}

std::optional<double> DataRows::rough_number(const Row& row, std::size_t column, char mark) const {
  const WrittenNumber number = read_written_number(cell(row, column));
  const auto& text = number.with(traits(row, column).is_number ? '.' : mark);
  double value = 0;
  if (columns_[column].content == Content::name || !text ||
      std::from_chars(text->data(), text->data() + text->size(), value).ec != std::errc{}) {
    return std::nullopt;
  }
  return value;
}

/// Whether every number of the current row is the greatest of its column, or the least, as `label`
/// says: in the group of rows above, in all rows above, or in the group below.
bool DataRows::holds_extremes(std::string_view label) {
  const bool is_max = same_but_for_case(label.substr(0, 3), "max");
  const auto fits = [&](const Extremes& others, char mark) {
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      const std::optional<double> own = rough_number(row_, column, mark);
      const double extreme = is_max ? others[column].greatest : others[column].least;
      if (own && !(std::abs(*own - extreme) <= 1e-9 * std::abs(*own))) {
        return false;
      }
    }
    return true;
  };
  for (const char mark : {'.', ','}) {
    if (fits(group_, mark) || fits(earlier_.with(group_), mark)) {
      return true;
    }
    Extremes below(columns_.size());
    bool has_begun = false;
    for (std::size_t next = 0; next < most_rows_summed_up_ahead && ahead(next) != nullptr; ++next) {
      const bool is_data = labelled(ahead_[next]).label == Label::none;
      if (has_begun && !is_data) {
        break;
      }
      has_begun = is_data;
      for (std::size_t column = 0; is_data && column < columns_.size(); ++column) {
        if (const std::optional<double> value = rough_number(ahead_[next], column, mark)) {
          below.add(column, *value);
        }
      }
    }
    if (fits(below, mark)) {
      return true;
    }
  }
  return false;
}

bool DataRows::is_summary() {
  const bool is_last = ahead_.empty();
  const auto [label, field, is_formula] = labelled(row_);
  const bool follows_label = std::exchange(follows_label_, label > Label::doubtful);
  if (label == Label::none || settings_.totals == Totals::keep) {
    return false;
  }
  bool is_full = true;
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const Column& wanted = columns_[column];
    const bool may_lack = !wanted.required || !header_.fields[column] ||
                          (label == Label::doubtful && wanted.may_be_empty);
    is_full = is_full && (may_lack || !cell(row_, column).empty());
  }
  // Max and Min are people, unless they stand with other summaries or lack a cell.
  if (label == Label::doubtful && is_full &&
      (settings_.trusts_full_rows ||
       (!follows_label && (is_last || labelled(ahead_.front()).label == Label::none)))) {
    return false;
  }
  // Even then they are people, unless their numbers are just the greatest or the least.
  if (label == Label::doubtful && !settings_.trusts_full_rows && !holds_extremes(row_[field])) {
    namesake_note_ = fmt::format(
        "{} on line {} is read as a name, since its numbers do not sum up "
        "the other rows",
        in_quotes(row_[field]), row_.line);
    return false;
  }
  follows_label_ = true;
  const std::string sign = is_formula ? "a formula over its own column" : in_quotes(row_[field]);
  if (settings_.totals == Totals::skip) {
    if (summaries_++ == 0) {
      first_summary_ = fmt::format("{} on line {}", sign, row_.line);
    }
    return true;
  }
  const std::string cause = fmt::format(
      "column {}: {} looks like a row of totals; --totals skip leaves it out, and --totals keep "
      "reads it as data",
      field + 1, sign);
  if (!settings_.trusts_full_rows || !is_full || (is_last && label == Label::total)) {
    lines_.refuse(row_.line, cause);
  }
  warn_once("summary-row", row_.line, cause + ", as was done");
  return false;
}

}  // namespace tducb::cli
