#include <sidehush/accounting/budget.hpp>
#include <sidehush/accounting/rational.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

namespace sidehush {

TEST_CASE("numbers are read exactly", "[BUDGET-EXACT]") {
  CHECK(parse_rational("0.1") == mpq_class(1, 10));
  CHECK(parse_rational("1e-4") == mpq_class(1, 10000));
  CHECK(parse_rational("-2/6") == mpq_class(-1, 3));
  CHECK(parse_rational("+.5E+1") == 5);
  CHECK(parse_rational("010") == 10);
  for (const char* text : {"", ".", "e5", "1e", "1/0", "1/-2", "0x10", "nan", "inf", "1,5", "1 2",
                           "1.2.3", "--1", "1/2/3", "1e1001", "1e99999999999999999999"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(parse_rational(text), std::invalid_argument);
  }
}

TEST_CASE("numbers are written so that they read back", "[BUDGET-EXACT]") {
  for (const char* text : {"0", "540", "0.001", "-1.25", "1e-4", "2.5e-300", "1e20", "1/3"}) {
    CHECK(format_rational(parse_rational(text)) == text);
  }
  rc::prop("any rational", [](std::int64_t numerator, std::int8_t exponent) {
    const mpq_class value =
        parse_rational("1e" + std::to_string(exponent)) * numerator / *rc::gen::inRange(1, 12);
    RC_ASSERT(parse_rational(format_rational(value)) == value);
  });
}

TEST_CASE("a constructed budget is a valid one", "[BUDGET-EXACT]") {
  CHECK_THROWS_AS(Budget(0, 0), std::invalid_argument);
  CHECK_THROWS_AS(Budget(1, 1), std::invalid_argument);
  CHECK_THROWS_AS(Budget(1, -1), std::invalid_argument);
  CHECK(Budget(mpq_class(2, 2), mpq_class(2, 4)).share(mpq_class(1, 4)) ==
        Budget(mpq_class(1, 4), mpq_class(1, 8)));
  CHECK_THROWS_AS(Budget(1, 0).share(2), std::invalid_argument);
}

}  // namespace sidehush
