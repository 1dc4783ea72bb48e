#include <sidehush/accounting/rational.hpp>
#include <sidehush/aggregation/detail/sum_bounds.hpp>
#include <sidehush/aggregation/fixed_point.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <limits>

namespace sidehush {

TEST_CASE("fixed point rounds exactly", "[SUMS-EXACT]") {
  rc::prop("as rationals do", [](std::int64_t whole, std::uint32_t fraction, std::int8_t power) {
    const auto decimals = *rc::gen::inRange(0U, 19U);
    const std::string numeral =
        std::to_string(whole) + "." + std::to_string(fraction) + "e" + std::to_string(power / 4);
    const mpq_class exact = parse_rational(numeral) * detail::units_in_one(decimals);
    const mpz_class rounded(abs(exact) + mpq_class(1, 2));
    const mpz_class kept = std::min(rounded, mpz_class(std::numeric_limits<std::int64_t>::max()));
    RC_ASSERT(to_fixed_point(numeral, decimals).value() == sgn(exact) * kept.get_si());
  });
  rc::prop("and prints what it reads", [](std::int64_t units) {
    const auto decimals = *rc::gen::inRange(0U, 19U);
    RC_ASSERT(parse_rational(format_fixed_point(units, decimals)) *
                  detail::units_in_one(decimals) ==
              units);
  });
}

TEST_CASE("fixed point at its edges", "[SUMS-EXACT]") {
  constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max();
  CHECK(to_fixed_point("1.005", 2) == 101);
  CHECK(to_fixed_point(1.005, 2) == 101);  // The double itself is a little below 1.005.
  CHECK(to_fixed_point("-0.5", 0) == -1);
  CHECK(to_fixed_point(1e300, 2) == kMost);
  CHECK(to_fixed_point("-inf", 2) == -kMost);
  CHECK(to_fixed_point("9223372036854775807.9", 0) == kMost);
  CHECK(to_fixed_point("1e99999999999999999999", 2) == kMost);
  CHECK(to_fixed_point("0e99999999999999999999", 2) == 0);
  CHECK(to_fixed_point("9e-99999999999999999999", 2) == 0);
  CHECK_FALSE(to_fixed_point("nan", 2).has_value());
  CHECK_FALSE(to_fixed_point(-std::numeric_limits<double>::quiet_NaN(), 2).has_value());
  CHECK(format_fixed_point(-5, 2) == "-0.05");
  for (const char* text : {"", "-", "1e", "1,5", "x", "1 "}) {
    CHECK_THROWS_AS(to_fixed_point(text, 2), std::invalid_argument);
  }
}

}  // namespace sidehush
