#include "tables/summary_labels.hpp"

#include <algorithm>
#include <array>

#include "text.hpp"

namespace tducb::cli {
namespace {

constexpr auto total_labels = std::to_array<std::string_view>(
    {"total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "gesamtergebnis",
     "totale", "totaal", "total général", "total general", "somme", "suma", "итого", "合計",
     "合计"});

constexpr auto statistic_labels = std::to_array<std::string_view>(
    {"average",       "averages",  "avg",        "mean",     "median",     "minimum",
     "maximum",       "count",     "stdev",      "std dev",  "std",        "standard deviation",
     "sub-total",     "sub total", "subtotals",  "overall",  "mittelwert", "durchschnitt",
     "zwischensumme", "moyenne",   "sous-total", "promedio", "média",      "gemiddelde",
     "среднее",       "Среднее",   "Итого",      "Всего",    "平均",       "小計",
     "小计",          "総計",      "总计"});

/// As Excel's Subtotal and pivot tables end a group's name.
constexpr auto label_endings =
    std::to_array<std::string_view>({" total", " subtotal", " average", " ergebnis"});

/// "Total" alone also starts the names of firms.
constexpr auto label_starts = std::to_array<std::string_view>(
    {"total for ", "total of ", "total all", "total bid", "total capacity", "subtotal ", "sum of ",
     "all bid", "all offers", "all workers", "all suppliers", "average ", "avg ", "mean of ",
     "weighted av"});

}  // namespace

Label label_of(std::string_view cell) {
  // Every row is asked, and most names are short codes such as "w17".
  if (cell.size() < 3 || (is_digit(cell.back()) && !contains(cell, ' ') && !contains(cell, ':'))) {
    return Label::none;
  }
  cell = cell.substr(0, cell.find(':'));
  const auto is_it = [&](std::string_view label) { return same_but_for_case(cell, label); };
  if (std::ranges::any_of(total_labels, is_it)) {
    return Label::total;
  }
  // "Total (all lots)", "Avg."
  cell = trimmed(cell.substr(0, cell.ends_with(')') ? cell.find('(') : cell.size()));
  cell.remove_suffix(cell.ends_with('.') ? 1 : 0);
  const auto ends_it = [&](std::string_view ending) {
    return same_but_for_case(cell.substr(cell.size() - std::min(cell.size(), ending.size())),
                             ending);
  };
  const auto starts_it = [&](std::string_view start) {
    return same_but_for_case(cell.substr(0, start.size()), start);
  };
  if (std::ranges::any_of(total_labels, is_it) || std::ranges::any_of(statistic_labels, is_it) ||
      (contains(cell, ' ') && (std::ranges::any_of(label_endings, ends_it) ||
                               std::ranges::any_of(label_starts, starts_it)))) {
    return Label::statistic;
  }
  return is_it("max") || is_it("min") ? Label::doubtful : Label::none;
}

}  // namespace tducb::cli
