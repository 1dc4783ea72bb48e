#include <sidehush/accounting/halting_law.hpp>
#include <sidehush/accounting/rational.hpp>
#include <sidehush/accounting/resize_law.hpp>
#include <sidehush/accounting/threshold_shift.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <limits>

#include "support/outcome_laws.hpp"

namespace sidehush {
namespace {

using Queries = std::vector<std::int64_t>;

/// Noise that is 0 except with probability e^-1000000.
mpq_class no_noise() { return {1, 1'000'000}; }

auto six_digits(double value) { return Approx(value).margin(5e-7).epsilon(0); }

bool sums_to_one(const OutcomeLaw& law) {
  Enclosure total(0, 64);
  for (const Enclosure& mass : law) total = total + mass;
  return total.lower_double() <= 1 && total.upper_double() >= 1 &&
         total.upper_double() - total.lower_double() < 1e-12;
}

TEST_CASE("halting laws have the values known from other libraries' faults", "[HALTING-LAW]") {
  const auto second = [](const mpq_class& query_scale, const Queries& queries) {
    return halting_law({2, query_scale}, 0, queries)[1].upper_double();
  };
  CHECK(second(4, {0, 1}) == six_digits(0.245822));
  CHECK(second(4, {1, 0}) == six_digits(0.165857));
  CHECK(second(no_noise(), {0, 1}) == six_digits(0.148551));
  CHECK(second(no_noise(), {1, 0}) < 1e-15);

  const auto loss = [](int query_scale, const Queries& a, const Queries& b) {
    return test::largest_loss(halting_law({2, query_scale}, 0, a),
                              halting_law({2, query_scale}, 0, b));
  };
  CHECK(loss(4, {0, 0, 0, 0, 1}, {1, 1, 1, 1, 0}) == six_digits(0.862870));
  CHECK(loss(2, {0, 0, 0, 0, 1}, {1, 1, 1, 1, 0}) == six_digits(1.432379));
  CHECK(loss(2, {0, 0, 0, 0, 0}, {1, 1, 1, 1, 1}) == six_digits(0.498712));

  // With > for ≥ this would be 0.0049258.
  CHECK(halting_law({no_noise(), 1}, 5, Queries{1})[0].upper_double() == six_digits(0.0133898));
}

TEST_CASE("a halting law encloses a total of 1", "[HALTING-LAW]") {
  rc::prop("for any queries, however large",
           [](const Queries& queries, std::int64_t threshold, std::int8_t shift, bool strict) {
             const mpq_class scale = mpq_class(*rc::gen::inRange(1, 7)) / 3;
             RC_ASSERT(sums_to_one(halting_law({scale, 1, shift, strict}, threshold, queries)));
           });
}

TEST_CASE("delta_between counts both directions, at any epsilon", "[HALTING-LAW]") {
  const auto law = [](const mpq_class& first) {
    return OutcomeLaw{Enclosure(first, 64), Enclosure(1 - first, 64)};
  };
  CHECK(delta_between(law({1, 4}), law({3, 4}), 0).upper_double() == 0.5);
  CHECK(delta_between(law(0), law({1, 4}), parse_rational("1e20")).upper_double() == 0.25);
  CHECK(delta_between(law({1, 4}), law(0), parse_rational("1e20")).lower_double() == 0.25);
  CHECK_THROWS_AS(delta_between(law(0), {}, 1), std::invalid_argument);
}

TEST_CASE("laws that would take too long are refused", "[HALTING-LAW][RESIZE-LAW]") {
  CHECK_THROWS_WITH(halting_law({1'000'000, 1}, 0, Queries{0}), Catch::Contains("too large"));
  CHECK_THROWS_WITH(halting_law({2, 2}, 0, Queries(1'000'000)), Catch::Contains("too many"));
  CHECK_THROWS_WITH(halting_law({0, 2}, 0, Queries{0}), Catch::Contains("positive"));
  using Fresh = std::vector<std::uint64_t>;
  CHECK_THROWS_WITH(resize_law({.scale = 2}, 4, Fresh(17)), Catch::Contains("at most 16"));
  CHECK_THROWS_WITH(resize_law({.scale = 2}, 4, Fresh{2}), Catch::Contains("more than the step"));
  CHECK_THROWS_WITH(resize_law({.scale = 2}, 0, Fresh{1}), Catch::Contains("capacity"));
}

TEST_CASE("without noise, a resize law is one outcome", "[RESIZE-LAW]") {
  const std::vector<std::uint64_t> fresh(7, 1);
  const auto law = [&](ResizeRule rule) {
    return resize_law({.rule = rule, .scale = no_noise(), .shift = 1}, 2, fresh);
  };
  // Thresholds 1, 3 and 7. Rebased counts: 1 | 3 | 5 6 7 | 9 10. Published: 1 | 2 3 | 4 5 6 7.
  CHECK(law(ResizeRule::kRebased)[0b0010011].lower_double() > 0.999);
  CHECK(law(ResizeRule::kPublished)[0b1000101].lower_double() > 0.999);
  CHECK(sums_to_one(resize_law({.scale = 2, .shift = 1}, 2, fresh)));
}

TEST_CASE("threshold shifts have their known values", "[STRICT-SHIFT]") {
  struct Known {
    const char* epsilon;
    const char* delta;
    int sensitivity;
    unsigned runs;
    int least;
    int paper;
  };
  // From a term-by-term convolution of the two noises in mpmath.
  const Known known =
      GENERATE(Known{"1", "1e-4", 1, 1, 23, 42}, Known{"1", "1e-4", 1, 64, 32, 42},
               Known{"1", "1e-4", 3, 64, 97, 126}, Known{"0.1", "1e-6", 1, 1, 321, 582},
               Known{"2", "1e-9", 8, 1, 198, 366});
  const Budget budget(parse_rational(known.epsilon), parse_rational(known.delta));
  const mpq_class scale = 2 * known.sensitivity / budget.epsilon();
  CHECK(least_threshold_shift(scale, budget, known.runs) == known.least);
  CHECK(paper_threshold_shift(scale, budget) == known.paper);
}

TEST_CASE("the least shift is the least", "[STRICT-SHIFT]") {
  rc::prop("by the summed halting law, and it is at most the paper's", [] {
    const double epsilon = *rc::gen::inRange(2, 40) / 4.0;
    const double delta = std::ldexp(1, -*rc::gen::inRange(2, 25));
    const Budget budget(epsilon, delta);
    const mpq_class scale = 2 / budget.epsilon();
    const mpz_class shift = least_threshold_shift(scale, budget);
    const auto overrun = [&](const mpz_class& tried) {
      return halting_law({scale, scale, tried}, 0, Queries{0}).back().upper_double();
    };
    const double allowed = delta / (1 + std::exp(epsilon));
    RC_ASSERT(overrun(shift) <= allowed);
    RC_ASSERT(shift == 0 || overrun(shift - 1) > allowed);
    RC_ASSERT(shift <= paper_threshold_shift(scale, budget));
  });
}

TEST_CASE("threshold shifts cover the whole range of budgets", "[STRICT-SHIFT]") {
  const mpq_class tiny = parse_rational("1e-300");
  const mpq_class huge = parse_rational("1e20");
  CHECK(least_threshold_shift(2 / huge, Budget(huge, tiny), 64) == 2);
  const mpq_class scale = mpq_class(std::uint64_t{1} << 41) * 1'000'000;
  const Budget strictest(parse_rational("1e-6"), tiny);
  CHECK(least_threshold_shift(scale, strictest) > std::numeric_limits<std::uint64_t>::max());
  CHECK(least_threshold_shift(scale, strictest) < paper_threshold_shift(scale, strictest));
  CHECK_THROWS_WITH(least_threshold_shift(2, Budget(1, 0)), Catch::Contains("delta above 0"));
}

}  // namespace
}  // namespace sidehush
