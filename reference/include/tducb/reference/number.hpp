// Exact numbers, and the only safe ways in and out of them.
#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tducb::reference {

/// Build one from an integer or with the functions below. Boost's own constructors misread text
/// ("010", "1/0"), and take the literal 0.1 to mean the nearest double.
using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                               boost::multiprecision::et_off>;

/// Input that the mechanism is not defined on. The message gives the cause.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Limits on the text of a number. The exact decimal of any double fits.
inline constexpr std::size_t max_number_length = 4096;
inline constexpr int max_number_exponent = 1100;

/// Reads "24", "-0.1", "2.5e-3" or "3/5" exactly. Throws InvalidInput on anything else.
Rational parse_number(std::string_view text);

/// Throws InvalidInput if the denominator is zero.
Rational fraction(std::int64_t numerator, std::int64_t denominator);

/// The exact value of a double. Throws InvalidInput on NaN and infinities.
Rational from_double(double value);

enum class Rounding { down, nearest, up };

/// Correctly rounded, subnormals included. `down` and `up` are towards the infinities.
double to_double(const Rational& value, Rounding rounding = Rounding::nearest);

/// A whole multiple of the positive `step`. A tie for nearest goes up.
Rational round_to_multiple(const Rational& value, const Rational& step, Rounding rounding);

/// In lowest terms: "3/5", "24".
std::string to_string(const Rational& value);

/// All digits and no exponent, "0.6"; nothing if the decimal does not end.
std::optional<std::string> to_plain_decimal(const Rational& value);

/// For people: "5.8" where `digits` significant digits or the whole part say it all, else rounded
/// and marked, "~0.333333333333". Very large and very small numbers take an exponent.
std::string to_readable(const Rational& value, int digits = 12);

}  // namespace tducb::reference
