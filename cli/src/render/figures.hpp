// Numbers of either engine, as people read them.
#pragma once

#include <string>

#include "tducb/reference/rule.hpp"

namespace tducb::cli {

/// Twelve significant digits, with a "~" in front if that rounds it.
std::string readable(const reference::Rational& value);

/// The same for the shortest decimal of a double.
std::string readable(double value);

bool is_truthful(reference::Rule rule);

/// What the rule pays, to follow its name: "pays each worker its bid".
std::string_view rule_gloss(reference::Rule rule);

}  // namespace tducb::cli
