#include "tducb/reference/number.hpp"

#include <gmock/gmock.h>

#include <cmath>
#include <limits>

namespace tducb::reference {
namespace {

TEST(Number, TextIsReadExactly) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"0.1", "1/10"},
      {"010", "10"},
      {"2/4", "1/2"},
      {"-3/06", "-1/2"},
      {"+.5", "1/2"},
      {"5.", "5"},
      {"1e3", "1000"},
      {"2.5E-3", "1/400"},
      {"-0", "0"},
      {"0.00", "0"},
      {"9999999999999999999", "9999999999999999999"},
      {"18446744073709551616.5", "36893488147419103233/2"},
      {".0000000000000000001", "1/10000000000000000000"}};
  for (const auto& [text, value] : cases) {
    EXPECT_EQ(to_string(parse_number(text)), value) << text;
  }
}

TEST(Number, AnythingElseIsRefused) {
  for (const char* text : {"", " 1", "1 2", "1/0", "1/-2", "1/", "/2", "1.5/2", ".", "-", "+-1",
                           "e5", "1e", "0x10", "nan", "inf", "1,5", "1e-999999999999", "1e1101"}) {
    EXPECT_THROW(parse_number(text), InvalidInput) << text;
  }
  EXPECT_THROW(parse_number(std::string(max_number_length + 1, '1')), InvalidInput);
  EXPECT_THROW(fraction(1, 0), InvalidInput);
  EXPECT_THROW(from_double(std::nan("")), InvalidInput);
  EXPECT_THROW(from_double(HUGE_VAL), InvalidInput);
  EXPECT_EQ(to_string(fraction(1, -2)), "-1/2");
}

TEST(Number, ConversionToDoubleRoundsAsAsked) {
  const Rational tenth = fraction(1, 10);
  EXPECT_EQ(to_double(tenth), 0.1);
  EXPECT_EQ(to_double(tenth, Rounding::up), 0.1);
  EXPECT_EQ(to_double(tenth, Rounding::down), std::nextafter(0.1, 0));
  EXPECT_EQ(to_double(-tenth, Rounding::down), -0.1);
  EXPECT_EQ(to_double(parse_number("1e400"), Rounding::down), std::numeric_limits<double>::max());
}

TEST(Number, NearestIsRightOnBothSidesOfATie) {
  const Rational hair = parse_number("1e-1000");
  for (const double even : {1.0, 0.0, 0x1p-1073, -4.0}) {
    const double odd = std::nextafter(even, 9);
    const Rational tie = (from_double(even) + from_double(odd)) / 2;
    EXPECT_EQ(to_double(tie), even);
    EXPECT_EQ(to_double(tie - hair), even);
    EXPECT_EQ(to_double(tie + hair), odd);
  }
}

TEST(Number, PlainDecimalsAreExactOrAbsent) {
  EXPECT_EQ(to_plain_decimal(fraction(3, 5)), "0.6");
  EXPECT_EQ(to_plain_decimal(fraction(-1, 80)), "-0.0125");
  EXPECT_EQ(to_plain_decimal(fraction(1, 3)), std::nullopt);
  const Rational tiny = from_double(0x1p-1074);
  EXPECT_EQ(parse_number(to_plain_decimal(tiny).value()), tiny);
}

TEST(Number, ReadableTextMarksRounding) {
  EXPECT_EQ(to_readable(0), "0");
  EXPECT_EQ(to_readable(fraction(29, 5)), "5.8");
  EXPECT_EQ(to_readable(fraction(-2, 3), 4), "~-0.6667");
  EXPECT_EQ(to_readable(parse_number("1859212.718")), "1859212.718");
  EXPECT_EQ(to_readable(parse_number("123456.7"), 3), "~123457");
  EXPECT_EQ(to_readable(parse_number("2.5e-30")), "2.5e-30");
  EXPECT_EQ(to_readable(parse_number("9.9999e30"), 3), "~1e31");
}

TEST(Number, ShortQuotientsRoundToTheNearerNeighbour) {
  // Up to 53 significant bits they are divided as doubles, and beyond that they are not.
  const std::int64_t edge = std::int64_t{1} << 53;
  const Rational huge = from_double(0x1p480);
  for (const std::int64_t top :
       {std::int64_t{1}, std::int64_t{-7}, edge - 1, edge + 1, 3 * edge + 2}) {
    for (const std::int64_t bottom : {std::int64_t{1}, std::int64_t{3}, edge - 3, edge + 3}) {
      for (const Rational& value :
           {fraction(top, bottom), fraction(top, bottom) * huge, fraction(top, bottom) / huge}) {
        const Rational error = abs(from_double(to_double(value)) - value);
        EXPECT_LE(error, from_double(to_double(value, Rounding::up)) - value) << value;
        EXPECT_LE(error, value - from_double(to_double(value, Rounding::down))) << value;
      }
    }
  }
}

}  // namespace

}  // namespace tducb::reference
