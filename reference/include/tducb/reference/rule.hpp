// Clearing one job under a rule chosen at run time.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "tducb/reference/auction.hpp"

namespace tducb::reference {

enum class Rule { td_ucb, td_ucb_separated, sw_greedy, td_ucb_as_printed, uniform_price };

inline constexpr std::array all_rules{Rule::td_ucb, Rule::td_ucb_separated, Rule::sw_greedy,
                                      Rule::td_ucb_as_printed, Rule::uniform_price};

/// As on the command line: "td-ucb", "sw-greedy".
std::string_view name(Rule rule);
std::optional<Rule> rule_named(std::string_view text);

/// Validates, then clears by the paper's formula, which takes quadratic time at worst.
/// With no job number to go by, `td_ucb_separated` clears an ordinary job, as `td_ucb` does.
Outcome clear(const Auction& auction, Rule rule = Rule::td_ucb);

/// The same outcome as clear(), in O(n log n) operations on any input.
Outcome clear_quickly(const Auction& auction, Rule rule = Rule::td_ucb);

}  // namespace tducb::reference
