// Numbers of either engine, as people read them.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "tducb/reference/rule.hpp"

namespace tducb::cli {

/// The decimal of a value with at most six places and twelve digits, found without GMP's help.
/// Most numbers in a large file are such.
std::optional<std::string> short_decimal(const reference::Rational& value);

/// Twelve significant digits, with a "~" in front if that rounds it.
std::string readable(const reference::Rational& value);

/// The same for the shortest decimal of a double.
std::string readable(double value);

bool is_truthful(reference::Rule rule);

/// What the rule pays, to follow its name: "pays each worker its bid".
std::string_view rule_gloss(reference::Rule rule);

}  // namespace tducb::cli
