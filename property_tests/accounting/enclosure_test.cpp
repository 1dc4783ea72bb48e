#include <sidehush/accounting/rational.hpp>
#include <sidehush/samplers/enclosure.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

namespace sidehush {
namespace {

bool holds(const Enclosure& enclosure, const mpq_class& value) {
  return mpfr_cmp_q(enclosure.lower(), value.get_mpq_t()) <= 0 &&
         mpfr_cmp_q(enclosure.upper(), value.get_mpq_t()) >= 0;
}

}  // namespace

TEST_CASE("an enclosure holds the exact result", "[ENCLOSURE-SOUND]") {
  rc::prop("even with five bits", [](std::int16_t m, std::int16_t n) {
    const mpq_class a = mpq_class(m) / 7;
    const mpq_class b = mpq_class(n) / 1001;
    const Enclosure x(a, 5);
    const Enclosure y(b, 5);
    RC_ASSERT(holds(x + y, a + b));
    RC_ASSERT(holds(x - y, a - b));
    RC_ASSERT(holds(x * y, a * b));
    RC_ASSERT(holds((x - x) * (y - x), 0));
    RC_ASSERT(holds(max(x, y), std::max(a, b)));
    RC_ASSERT(holds(log(exp(y)), b));
    RC_ASSERT(holds(log1p(expm1(y)), b));
    if (a != b) RC_ASSERT(holds(x / (x - y), a / (a - b)));
  });
}

TEST_CASE("overflow and underflow widen an enclosure", "[ENCLOSURE-SOUND]") {
  const mpq_class huge = parse_rational("1e20");
  CHECK(holds(log(exp(Enclosure(huge, 128))), huge));
  CHECK(holds(log(exp(Enclosure(-huge, 128))), -huge));
  CHECK(holds(exp(Enclosure(huge, 128)) * exp(Enclosure(-huge, 128)), 1));
  CHECK(round_up([&](Precision precision) { return exp(Enclosure(-huge, precision)); }) > 0);
}

TEST_CASE("a comparison is refined until it is decided, or refused", "[ENCLOSURE-SOUND]") {
  // 1 + x < e^x < 1 + x + x², and doubles cannot tell the three apart.
  const mpq_class x = parse_rational("1e-300");
  const Real power = [&](Precision precision) { return exp(Enclosure(x, precision)); };
  CHECK_FALSE(at_most(power, 1 + x));
  CHECK(at_most(power, 1 + x + x * x));
  const Real two = [](Precision precision) { return exp(log(Enclosure(2, precision))); };
  CHECK_THROWS_AS(at_most(two, 2), std::domain_error);
}

}  // namespace sidehush
