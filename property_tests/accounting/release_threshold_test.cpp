#include <sidehush/accounting/rational.hpp>
#include <sidehush/accounting/release_threshold.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <cmath>

namespace sidehush {

TEST_CASE("the threshold's delta counts the outcome at the threshold", "[RELEASE-THRESHOLD]") {
  // Counting only the outcomes above it would give 0.0049258.
  CHECK(round_up(lone_release_probability(1, 1, 5)) == Approx(0.0133898).margin(1e-7));
}

TEST_CASE("a fractional threshold goes up", "[RELEASE-THRESHOLD]") {
  // Continuous noise would need 9.517.
  CHECK(release_threshold(1, 1, parse_rational("1e-4")) == 10);
}

TEST_CASE("the threshold holds at the ends of the budget's range", "[RELEASE-THRESHOLD]") {
  CHECK(release_threshold(parse_rational("1e-20"), 1000, parse_rational("1e-300")) == 2);
  CHECK(release_threshold(1, 1, parse_rational("1e-300")) == 692);
  CHECK(release_threshold(1, 1, parse_rational("0.999")) == 1);
  CHECK_THROWS_AS(release_threshold(1, 1, 0), std::invalid_argument);
}

TEST_CASE("the threshold is the least that meets delta", "[RELEASE-THRESHOLD]") {
  rc::prop("against the closed form", [] {
    const int scale = *rc::gen::inRange(1, 500);
    const auto groups = *rc::gen::inRange<std::uint64_t>(1, 300);
    const int odds = *rc::gen::inRange(3, 1000000);
    const auto released = [&](double threshold) {
      const double one = std::exp((1 - threshold) / scale) / (1 + std::exp(-1.0 / scale));
      return -std::expm1(static_cast<double>(groups) * std::log1p(-one));
    };
    const double threshold = release_threshold(scale, groups, mpq_class(1, odds)).get_d();
    RC_ASSERT(released(threshold) * odds <= 1 + 1e-9);
    RC_ASSERT(released(threshold - 1) * odds > 1 - 1e-9);
  });
}

}  // namespace sidehush
