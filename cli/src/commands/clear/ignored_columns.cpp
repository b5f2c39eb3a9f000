#include "commands/clear/ignored_columns.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "io/limits.hpp"
#include "tables/names.hpp"
#include "text.hpp"
#include "written_number.hpp"

namespace tducb::cli {
namespace {

/// Those who may own several rows come first.
constexpr auto name_headings = std::to_array<std::string_view>(
    {"supplier bidder seller vendor provider company firm owner contractor carrier participant "
     "agent worker lieferant anbieter bieter fournisseur proveedor",
     "name generator unit plant user id"});

bool may_mean(std::string_view cell, const CompactNumber& value) {
  const WrittenNumber number = read_written_number(cell);
  CompactNumber read;
  return std::ranges::any_of(
      std::array{number.with_point, number.with_comma},
      [&](const std::optional<std::string>& reading) {
        return reading &&
               (read.read_short(*reading) ? read == value : *reading == value.fraction_text());
      });
}

}  // namespace

IgnoredColumns::IgnoredColumns(const CsvReader& csv, std::size_t worker_column,
                               const CompactAuction& terms)
    : csv_(csv), seeks_names_(!csv.has(worker_column)) {
  for (const std::size_t field : csv.header().unused(auction_headings)) {
    constants_.push_back({field});
  }
  for (const auto& [option, value] :
       {std::pair("demand", &terms.demand), {"ceiling", &terms.ceiling}, {"floor", &terms.floor}}) {
    if (const std::optional<std::size_t> field = csv.header().find(option);
        field && std::ranges::count(csv.header().fields, field) == 0) {
      constants_.push_back({*field, option, *value});
    }
  }
}

/// By its heading, or else the first column that holds words.
void IgnoredColumns::find_names() {
  const Header& header = csv_.header();
  for (const std::string_view headings : name_headings) {
    if (const std::vector<std::size_t> fields = header.unused(headings); !fields.empty()) {
      name_field_ = fields.front();
      return;
    }
  }
  for (std::size_t field = 0; field < header.row.size() && !name_field_; ++field) {
    const std::string_view cell = csv_.field(field);
    const WrittenNumber number = read_written_number(cell);
    if (!cell.empty() && !is_digit(cell.front()) && !number.with_point && !number.with_comma &&
        std::ranges::count(header.fields, std::optional(field)) == 0 &&
        std::ranges::count(constants_, field, &Constant::field) == 0) {
      name_field_ = field;
      name_is_guessed_ = true;
    }
  }
}

void IgnoredColumns::Constant::see(std::string_view cell, std::uint64_t line) {
  if (other_line != 0 || cell.empty() || first == cell) {
    return;
  }
  if (given ? !may_mean(cell, *given) : first && loose_key(*first) != loose_key(cell)) {
    other = cell;
    other_line = line;
  } else {
    first = cell;
  }
}

void IgnoredColumns::watch() {
  if (std::exchange(seeks_names_, false)) {
    find_names();
  }
  if (name_field_) {
    const std::string_view cell = csv_.field(*name_field_).substr(0, max_name_bytes);
    names_.push_back(cell.empty() ? fmt::format("line {}", csv_.line()) : std::string(cell));
  }
  for (Constant& constant : constants_) {
    constant.see(csv_.field(constant.field), csv_.line());
  }
}

void IgnoredColumns::report(Bids& bids) const {
  const Row& headings = csv_.header().row;
  const auto warn = [&](std::string_view kind, std::uint64_t line,
                        const std::string& cause) -> Warning& {
    return bids.warnings.emplace_back(
        Warning{.kind = kind,
                .message = fmt::format("{}:{}: {}", csv_.file_name(), line, cause),
                .line = line});
  };
  for (const Constant& constant : constants_) {
    const std::string_view heading = headings[constant.field];
    if (constant.other_line != 0 && constant.given) {
      warn("conflict", constant.other_line,
           fmt::format("the bids' {0} column says {1}, but is ignored; --{0} sets it, to {2}",
                       constant.option, in_quotes(constant.other), readable(*constant.given)));
    } else if (constant.other_line != 0) {
      warn("several-auctions", constant.other_line,
           fmt::format("column {} holds both {} and {}, but all rows were cleared as one job; "
                       "--where {} clears one",
                       in_quotes(heading), in_quotes(*constant.first), in_quotes(constant.other),
                       shell_quoted(fmt::format("{}={}", heading, *constant.first))));
    } else if (constant.given) {
      bids.notes.push_back(
          fmt::format("the bids' {0} column is ignored; --{0} sets it", constant.option));
    }
  }
  if (!name_field_) {
    return;
  }
  const std::string remedy =
      fmt::format("--column worker={} reads the names", csv_.header().quoted(*name_field_));
  const auto repeat = first_repeat(names_, Likeness::loose);
  // A column that never changes, such as the currency, holds no names.
  const bool is_constant = std::ranges::count(names_, names_.front()) == std::ssize(names_);
  if (repeat && !(name_is_guessed_ && is_constant)) {
    warn("unread-names", bids.lines[repeat->second],
         fmt::format("{} is in column {} on line {} too, but each row was taken as a rival of the "
                     "others, so one may set the other's price; {}",
                     in_quotes(names_[repeat->second]), in_quotes(headings[*name_field_]),
                     bids.lines[repeat->first], remedy))
        .worker = names_[repeat->second];
  } else if (!repeat) {
    bids.notes.push_back(
        fmt::format("{}: the workers are numbered by row; {}", csv_.file_name(), remedy));
  }
}

}  // namespace tducb::cli
