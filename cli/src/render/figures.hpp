// Numbers of either engine, as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "tducb/properties/detail/offers.hpp"
#include "tducb/reference/rule.hpp"

namespace tducb::cli {

using properties::detail::CompactNumber;
using properties::detail::is_truthful;
using properties::detail::nearest_double;

/// Twelve significant digits, with a "~" in front if that rounds it.
std::string readable(const reference::Rational& value);
std::string readable(const CompactNumber& value);

/// The same for the shortest decimal of a double.
std::string readable(double value);

/// A figure that was estimated or summed in doubles, to a few digits.
std::string roughly(double value, int digits = 4);

/// The rule's name, and its --explore-first unless that is 0.
std::string mechanism_name(reference::Rule rule, std::uint64_t explore_first);

/// What the rule pays, to follow its name: "pays each worker its bid".
std::string_view rule_gloss(reference::Rule rule);

}  // namespace tducb::cli
