#include "options/numbers.hpp"

#include "text.hpp"

namespace tducb::cli {

Rational exact_number(const Arguments& arguments, std::string_view name) {
  try {
    return reference::parse_number(trimmed(arguments.text(name)));
  } catch (const reference::InvalidInput& error) {
    arguments.refuse(name, error.what());
  }
}

Rational positive_number(const Arguments& arguments, std::string_view name) {
  Rational value = exact_number(arguments, name);
  if (value <= 0) {
    arguments.refuse(name, in_quotes(arguments.text(name)) + " must be above 0");
  }
  return value;
}

Rational non_negative_number(const Arguments& arguments, std::string_view name) {
  Rational value = exact_number(arguments, name);
  if (value < 0) {
    arguments.refuse(name, in_quotes(arguments.text(name)) + " must not be negative");
  }
  return value;
}

}  // namespace tducb::cli
