// Options that hold exact numbers.
#pragma once

#include <string_view>

#include "options/arguments.hpp"
#include "tducb/reference/number.hpp"

namespace tducb::cli {

using reference::Rational;

Rational exact_number(const Arguments& arguments, std::string_view name);
Rational positive_number(const Arguments& arguments, std::string_view name);
Rational non_negative_number(const Arguments& arguments, std::string_view name);

}  // namespace tducb::cli
