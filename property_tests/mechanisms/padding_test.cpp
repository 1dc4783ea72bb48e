#include <sidehush/accounting/hockey_stick.hpp>
#include <sidehush/accounting/laplace_law.hpp>
#include <sidehush/accounting/rational.hpp>
#include <sidehush/audit/conform.hpp>
#include <sidehush/mechanisms/padding.hpp>
#include <sidehush/testing/privacy.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

namespace sidehush {
namespace {

mpq_class generate_scientific(int least_exponent, int greatest_exponent) {
  return parse_rational(
      std::to_string(*rc::gen::inRange(100, 1000)) + "e" +
      std::to_string(*rc::gen::inRange(least_exponent, greatest_exponent + 1) - 2));
}

/// Half of the plans are everyday ones, and half span the whole supported range.
PaddingPlan generate_plan(PaddingLaw law) {
  if (*rc::gen::arbitrary<bool>()) {
    return {
        law, {generate_scientific(-2, 0), generate_scientific(-6, -1)}, *rc::gen::inRange(1, 600)};
  }
  return {law,
          {generate_scientific(-6, 19), generate_scientific(-300, -1)},
          *rc::gen::inRange(1L, (1L << *rc::gen::inRange(1, 41)) + 1)};
}

/// For lengths up to the sensitivity apart.
void check_padding_is_private(PaddingLaw law) {
  const PaddingPlan plan = generate_plan(law);
  const long length = *rc::gen::inRange(0L, 1L << 40);
  const long gap = plan.sensitivity().get_si();
  const IntegerLaw padding = plan.distribution();
  for (const long move : {gap, -gap, *rc::gen::inRange(-gap, gap)}) {
    RC_ASSERT(
        indistinguishable(padding.shifted(length), padding.shifted(length + move), plan.budget()));
  }
}

Observations draw_padding(const PaddingPlan& plan, int draws) {
  const Padder padder(plan);
  SeededRandom source(7);
  Observations log({"padding"});
  for (int i = 0; i < draws; ++i) log.add("a", {static_cast<std::int64_t>(padder.draw(source))});
  return log;
}

rc::Gen<PaddingLaw> any_padding_law() {
  return rc::gen::element(PaddingLaw::kTruncated, PaddingLaw::kClamped, PaddingLaw::kClampedSimple,
                          PaddingLaw::kTff);
}

}  // namespace

TEST_CASE("truncated padding is private", "[PAD-DP-TRUNCATED]") {
  rc::prop("both ways", [] { check_padding_is_private(PaddingLaw::kTruncated); });
}
TEST_CASE("clamped padding is private", "[PAD-DP-CLAMPED]") {
  rc::prop("both ways", [] { check_padding_is_private(PaddingLaw::kClamped); });
}
TEST_CASE("simple clamped padding is private", "[PAD-DP-SIMPLE]") {
  rc::prop("both ways", [] { check_padding_is_private(PaddingLaw::kClampedSimple); });
}
TEST_CASE("TFF's padding is private for a true sensitivity", "[PAD-TFF]") {
  rc::prop("both ways", [] { check_padding_is_private(PaddingLaw::kTff); });
}

// The kit's false-alarm rate is 1e-6 for each law.
TEST_CASE("drawn padding meets the budget",
          "[PAD-DP-TRUNCATED][PAD-DP-CLAMPED][PAD-DP-SIMPLE][PAD-TFF][statistical]") {
  const PaddingLaw law = GENERATE(PaddingLaw::kTruncated, PaddingLaw::kClamped,
                                  PaddingLaw::kClampedSimple, PaddingLaw::kTff);
  const auto padding_for = [law](int sensitivity) {
    return [=](const Budget& budget) {
      return
          [padder = Padder({law, budget, sensitivity})](std::int64_t length, RandomSource& source) {
            return length + static_cast<std::int64_t>(padder.draw(source));
          };
    };
  };
  const auto lengths = testing::neighbouring_values(0, 1000, 12);
  CHECK_THAT(padding_for(12), testing::is_private(testing::budgets(), lengths, {.pairs = 5}));
  CHECK_THAT(padding_for(3), !testing::is_private(testing::budgets(), lengths, {.pairs = 5}));
}

TEST_CASE("a shift one smaller breaks the budget", "[PAD-LEAST-SHIFT]") {
  rc::prop("truncated and clamped", [](bool truncated) {
    const PaddingPlan plan =
        generate_plan(truncated ? PaddingLaw::kTruncated : PaddingLaw::kClamped);
    RC_PRE(plan.shift() > 0);
    const mpz_class shift = plan.shift() - 1;
    const IntegerLaw noise =
        truncated ? truncated_laplace_law(plan.scale(), shift) : discrete_laplace_law(plan.scale());
    const IntegerLaw padding = noise.shifted(shift).clamped_below(0);
    RC_ASSERT_FALSE(indistinguishable(padding, padding.shifted(plan.sensitivity()), plan.budget()));
  });
}

TEST_CASE("the achieved delta is the worst divergence", "[PAD-ACHIEVED-DELTA]") {
  rc::prop("to 12 digits", [] {
    const PaddingPlan plan = generate_plan(*any_padding_law());
    RC_PRE(plan.achieved_delta() > 1e-305);
    const IntegerLaw shorter = plan.distribution();
    const IntegerLaw longer = shorter.shifted(plan.sensitivity());
    const mpq_class achieved = plan.achieved_delta();
    const mpq_class& epsilon = plan.budget().epsilon();
    RC_ASSERT(indistinguishable(shorter, longer, {epsilon, achieved}));
    RC_ASSERT_FALSE(
        indistinguishable(shorter, longer, {epsilon, achieved * parse_rational("0.999999999999")}));
  });
}

TEST_CASE("padding never shortens a message", "[PAD-NEVER-SHORTENS]") {
  rc::prop("whatever the noise", [](std::uint32_t length, std::uint16_t shift, std::int64_t noise) {
    RC_CLASSIFY(noise < -shift, "clamp engaged");
    const mpz_class padded = padded_length(length, shift, noise);
    RC_ASSERT(padded >= length);
    RC_ASSERT(padded == (noise < -shift ? mpz_class(length) : mpz_class(noise) + shift + length));
  });
}

// Eight tests at 1e-6 each. At δ = 0.3 the clamp engages in about a quarter of the draws.
TEST_CASE("a padder draws its plan's law", "[PAD-NEVER-SHORTENS][statistical]") {
  const PaddingLaw law = GENERATE(PaddingLaw::kTruncated, PaddingLaw::kClamped,
                                  PaddingLaw::kClampedSimple, PaddingLaw::kTff);
  const char* delta = GENERATE("0.3", "1e-4");
  const PaddingPlan plan(law, {mpq_class(1, 2), parse_rational(delta)}, 3);
  CHECK(conform(draw_padding(plan, 50000), plan.distribution(), {.alpha = 1e-6}).conforms);
}

TEST_CASE("a failing source gives no padding length", "[SOURCE-FAILURE]") {
  const Padder padder(PaddingPlan(PaddingLaw::kTruncated, {1, mpq_class(1, 10000)}, 540));
  ScriptedTape tape("0101");
  CHECK_THROWS_AS(padder.draw(tape), TapeExhausted);
}

TEST_CASE("a plan that cannot work is refused", "[BUDGET-RANGE]") {
  CHECK_THROWS_AS(PaddingPlan(PaddingLaw::kClamped, {1, 0}, 1), std::invalid_argument);
  CHECK_THROWS_AS(PaddingPlan(PaddingLaw::kClamped, {1, mpq_class(1, 9)}, 0),
                  std::invalid_argument);
  const Budget tiny(parse_rational("1e-6"), parse_rational("1e-9"));
  CHECK_THROWS_WITH(Padder(PaddingPlan(PaddingLaw::kTruncated, tiny, 1L << 40)),
                    Catch::Contains("cannot be allocated"));
}

// At scale 1/ε in place of Δ/ε, with Δ = 10 and a shift of 23, δ is 0.99.
TEST_CASE("the scale grows with the sensitivity", "[PAD-DP-CLAMPED]") {
  CHECK(PaddingPlan(PaddingLaw::kClamped, {1, mpq_class(1, 10000)}, 10).scale() == 10);
  const IntegerLaw faulty = discrete_laplace_law(1).shifted(23).clamped_below(0);
  CHECK(round_up(hockey_stick(faulty, faulty.shifted(10), 1)) == Approx(0.99).margin(0.005));
}

}  // namespace sidehush
