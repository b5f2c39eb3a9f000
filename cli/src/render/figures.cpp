#include "render/figures.hpp"

#include <fmt/compile.h>

#include "text.hpp"

namespace tducb::cli {

using reference::Rule;

std::string readable(const CompactNumber& value) {
  // Most numbers in a large file are shown whole, which needs no help from GMP.
  if (value.is_short() && std::abs(value.digits()) < 1'000'000'000'000 &&
      std::abs(value.exponent()) <= 7) {
    std::string text;
    value.append_decimal(text);
    return text;
  }
  return reference::to_readable(value.exact());
}

std::string readable(const reference::Rational& value) { return readable(CompactNumber(value)); }

std::string roughly(double value, int digits) {
  return std::isfinite(value)
             ? readable(CompactNumber::parse(fmt::format("{:.{}g}", value, digits)))
             : "no finite number";
}

std::string readable(double value) {
  constexpr std::size_t always_whole = 12;
  std::string shortest = fmt::format(FMT_COMPILE("{}"), value);
  if (shortest.size() <= always_whole && !contains(shortest, 'e')) {
    return shortest;
  }
  return readable(CompactNumber::parse(shortest));
}

std::string mechanism_name(Rule rule, std::uint64_t explore_first) {
  return explore_first == 0 ? std::string(name(rule))
                            : fmt::format("{} (--explore-first {})", name(rule), explore_first);
}

std::string_view rule_gloss(Rule rule) {
  switch (rule) {
    case Rule::td_ucb:
      return "pays what a share would cost from the other workers";
    case Rule::td_ucb_separated:
      return "pays the ceiling on exploration jobs, and as td-ucb on the rest";
    case Rule::sw_greedy:
      return "pays each worker its bid";
    case Rule::td_ucb_as_printed:
      return "prices the marginal worker's spare capacity at its own bid";
    case Rule::uniform_price:
      return "pays every unit the last accepted bid";
  }
  return {};
}

}  // namespace tducb::cli
