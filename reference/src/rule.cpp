#include "tducb/reference/rule.hpp"

#include "tducb/reference/clearing.hpp"
#include "tducb/reference/comparison_rules.hpp"

namespace tducb::reference {

std::string_view name(Rule rule) {
  switch (rule) {
    case Rule::td_ucb:
      return "td-ucb";
    case Rule::td_ucb_separated:
      return "td-ucb-separated";
    case Rule::sw_greedy:
      return "sw-greedy";
    case Rule::td_ucb_as_printed:
      return "td-ucb-as-printed";
    case Rule::uniform_price:
      return "uniform-price";
  }
  throw InvalidInput("no such rule");
}

std::optional<Rule> rule_named(std::string_view text) {
  for (const Rule rule : all_rules) {
    if (name(rule) == text) {
      return rule;
    }
  }
  return std::nullopt;
}

Outcome clear(const Auction& auction, Rule rule) {
  validate(auction);
  switch (rule) {
    case Rule::td_ucb:
    case Rule::td_ucb_separated:
      return td_ucb(auction);
    case Rule::sw_greedy:
      return sw_greedy(auction);
    case Rule::td_ucb_as_printed:
      return td_ucb_as_printed(auction);
    case Rule::uniform_price:
      return uniform_price(auction);
  }
  throw InvalidInput("no such rule");
}

}  // namespace tducb::reference
