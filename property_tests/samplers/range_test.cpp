#include <catch2/catch.hpp>
#include <limits>
#include <sidehush/samplers/detail/laplace_batch.hpp>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/reference.hpp>
// After Catch2, which it builds on.
#include <rapidcheck/catch.h>

#include "fast_tapes.hpp"
#include "fixed_time_tapes.hpp"
#include "generators.hpp"

namespace sidehush::test {
namespace {

constexpr std::int64_t kTopInt64 = std::numeric_limits<std::int64_t>::max();
constexpr std::int64_t kBottomInt64 = std::numeric_limits<std::int64_t>::min();

/// `draw` on this tape must give `noise`, or throw if it does not fit.
void check_fits_or_throws(const TapeBits& bits, const mpz_class& noise,
                          const std::function<std::int64_t(RandomSource&)>& draw) {
  ScriptedTape tape = bits.play();
  if (abs(noise) <= kTopInt64) {
    CHECK(draw(tape) == noise);
  } else {
    CHECK_THROWS_AS(draw(tape), std::overflow_error);
  }
}

TEMPLATE_TEST_CASE("noise on the extreme integers does not wrap", "[NOISE-NEVER-WRAPS]",
                   FastLaplace, FixedTimeLaplace) {
  const TestType sampler(2);
  SeededRandom source(1);
  for (int i = 0; i < 200; ++i) {
    CHECK(sampler.add_noise(source, kTopInt64) > kTopInt64 - 100);
    CHECK(sampler.add_noise(source, kBottomInt64) < kBottomInt64 + 100);
  }
}

TEMPLATE_TEST_CASE("a noisy value is the exact sum, clamped", "[NOISE-NEVER-WRAPS]", FastLaplace,
                   FixedTimeLaplace) {
  rc::prop("at any scale", [](std::uint64_t seed) {
    const TestType sampler(pick_scale());
    const std::int64_t value = *rc::gen::oneOf(rc::gen::arbitrary<std::int64_t>(),
                                               rc::gen::element(kTopInt64, kBottomInt64));
    SeededRandom one(seed);
    SeededRandom same(seed);
    const mpz_class sum = value + sampler.draw_big(one);
    RC_ASSERT(sampler.add_noise(same, value) ==
              std::clamp<mpz_class>(sum, kBottomInt64, kTopInt64));
  });
}

TEST_CASE("noise past 64 bits is an error, from the first such value on",
          "[NOISE-NEVER-WRAPS][FAST-SAMPLER-BATCH]") {
  // 2^60 is the largest scale that is drawn in blocks.
  const mpq_class scale(two_to(GENERATE(60U, 61U)));
  const mpz_class magnitude = GENERATE(as<mpz_class>(), two_to(63) - 1, two_to(63), two_to(63) + 1,
                                       two_to(64) - two_to(56), two_to(64) + 5, two_to(65));
  const bool negative = GENERATE(false, true);
  const mpz_class noise = negative ? mpz_class(-magnitude) : magnitude;
  CAPTURE(scale, noise);

  const FixedTimeLaplace fixed(scale);
  check_fits_or_throws(CoinTape(scale, magnitude - 1, negative).bits(), noise,
                       [&](RandomSource& tape) { return fixed.draw(tape); });

  const TapeBits bits = FastParts(scale).tape_of(noise);
  const FastLaplace fast(scale);
  check_fits_or_throws(bits, noise, [&](RandomSource& tape) { return fast.draw(tape); });
  for (const auto instructions :
       {detail::InstructionSet::kPortable, detail::best_instruction_set()}) {
    check_fits_or_throws(bits, noise, [&](RandomSource& tape) {
      std::int64_t value = 0;
      fill_batch(detail::LaplaceTables(scale), tape, {&value, 1}, instructions);
      return value;
    });
  }
}

TEST_CASE("128-bit arithmetic is guarded too", "[NOISE-NEVER-WRAPS]") {
  CHECK_NOTHROW(detail::check_fits_wide((1U << 19U) - 1, 107));
  CHECK_THROWS_AS(detail::check_fits_wide(1U << 19U, 107), std::overflow_error);
}

TEST_CASE("at a tiny scale the noise is zero", "[FAST-SAMPLER-EXACT][FIXED-TIME-EXACT]") {
  const mpq_class scale(1, two_to(GENERATE(30U, 67U, 5000U)));
  SeededRandom source(1);
  CHECK(sample_discrete_laplace(source, scale) == 0);
  CHECK(sample_rounded_laplace(source, scale) == 0);
  CHECK(FixedTimeLaplace::rounded(scale).draw(source) == 0);
  CHECK(FixedTimeLaplace::truncated(scale, two_to(120)).draw(source) == 0);
  // These tapes stay level with the threshold 0 for three rounds.
  ScriptedTape tape = TapeBits().add(1, 16 + 3 * 112).play();
  CHECK(FastLaplace(scale).draw(tape) == 0);
  tape = TapeBits().add(0, 128).add(2, 128).add(1, 3 * 112).play();
  CHECK(FixedTimeLaplace(scale).draw(tape) == 0);
}

TEMPLATE_TEST_CASE("the table samplers refuse a scale out of range", "", FastLaplace,
                   FixedTimeLaplace) {
  CHECK_THROWS_WITH(TestType(0), Catch::Contains("must be positive"));
  CHECK_THROWS_WITH(TestType(mpq_class(2, -4)), Catch::Contains("not -1/2"));
  CHECK_THROWS_WITH(TestType(two_to(100) + 1), Catch::Contains("above 2^100"));
  SeededRandom source(1);
  CHECK(abs(TestType(two_to(100)).draw_big(source)) > two_to(80));
}

TEST_CASE("the fixed-time sampler refuses a bound out of range") {
  CHECK_THROWS_WITH(FixedTimeLaplace::truncated(1, -1), Catch::Contains("at least 0"));
  CHECK_THROWS_WITH(FixedTimeLaplace::truncated(1, two_to(120) + 1),
                    Catch::Contains("above 2^120"));
}

}  // namespace
}  // namespace sidehush::test
