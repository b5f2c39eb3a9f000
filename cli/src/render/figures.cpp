#include "render/figures.hpp"

#include <fmt/compile.h>

#include "text.hpp"

namespace tducb::cli {

using reference::Rule;

std::string readable(const reference::Rational& value) {
  return value.is_zero() ? "0" : reference::to_readable(value);
}

std::string readable(double value) {
  constexpr std::size_t always_whole = 12;
  std::string shortest = fmt::format(FMT_COMPILE("{}"), value);
  if (shortest.size() <= always_whole && !contains(shortest, 'e')) {
    return shortest;
  }
  return readable(reference::parse_number(shortest));
}

bool is_truthful(Rule rule) { return rule == Rule::td_ucb || rule == Rule::td_ucb_separated; }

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
