#include <catch2/catch.hpp>
#include <sidehush/samplers/reference.hpp>

#include "laws.hpp"
#include "tapes.hpp"

namespace sidehush::test {
namespace {

Enclosure exactly(const mpq_class& value) { return {value, 1500}; }

/// The brackets must hold for every value, and be narrower than `width`.
void check_brackets(const Walk& walk, const SymmetricLaw& law, double width) {
  CHECK(walk.undecided.get_d() < width);
  for (long k = walk.share.begin()->first - 1; k <= walk.share.rbegin()->first + 1; ++k) {
    CAPTURE(k);
    CHECK(walk.brackets(k, law.mass(k)));
  }
}

TEST_CASE("the laws that the tests use have the known values", "[SAMPLER-EXACT]") {
  const auto zero = [](const SymmetricLaw& law) { return law.mass(0).lower_double(); };
  CHECK(zero(discrete_law(2)) == Approx(0.244919).margin(5e-7));
  CHECK(zero(discrete_law(1)) == Approx(0.462117).margin(5e-7));
  CHECK(zero(rounded_law(1)) == Approx(0.393469).margin(5e-7));
  CHECK(truncated_law(1, 9).mass(-9).lower_double() == Approx(5.70336e-5));
}

TEST_CASE("every value of a uniform draw gets as many tapes", "[SAMPLER-UNIFORM][exhaustive]") {
  const long count = GENERATE(range(1L, 18L));
  const Walk walk = walk_tapes(15, [&](RandomSource& tape) { return sample_uniform(tape, count); });
  CHECK(walk.undecided.get_d() < 0.11);
  REQUIRE(std::ssize(walk.share) == count);
  for (long k = 0; k < count; ++k) CHECK(walk.share.at(k) == (1 - walk.undecided) / count);
}

TEST_CASE("a uniform draw reads its highest bit first, at any width", "[SAMPLER-UNIFORM]") {
  const mpz_class count = two_to(130) + 5;
  ScriptedTape tape = TapeBits().add(count, 131).add(count - 1, 131).play();
  CHECK(sample_uniform(tape, count) == count - 1);
}

TEST_CASE("three of the eight 3-bit tapes pass Bernoulli(3/8)", "[SAMPLER-BERNOULLI][exhaustive]") {
  const Walk walk = walk_tapes(
      3, [](RandomSource& tape) { return sample_bernoulli(tape, mpq_class(3, 8)) ? 1 : 0; });
  CHECK(walk.share == std::map<long, mpq_class>{{0, mpq_class(5, 8)}, {1, mpq_class(3, 8)}});
}

TEST_CASE("a coin's tapes are in the ratio of its probability", "[SAMPLER-BERNOULLI][exhaustive]") {
  for (long denominator = 1; denominator <= 9; ++denominator) {
    for (long numerator = 0; numerator <= denominator; ++numerator) {
      const mpq_class p(numerator, denominator);
      Walk walk =
          walk_tapes(12, [&](RandomSource& tape) { return sample_bernoulli(tape, p) ? 1 : 0; });
      CHECK(walk.undecided.get_d() < 0.1);
      CHECK(walk.share[1] * denominator == (1 - walk.undecided) * numerator);
    }
  }
}

TEST_CASE("all tapes bracket exp(-gamma)", "[SAMPLER-BERNOULLI-EXP][exhaustive]") {
  const mpq_class gamma(GENERATE("0", "1/3", "1/2", "1", "3/2", "3", "100000000000000000000"));
  const Walk walk =
      walk_tapes(18, [&](RandomSource& tape) { return sample_bernoulli_exp(tape, gamma) ? 1 : 0; });
  CAPTURE(gamma);
  CHECK(walk.undecided.get_d() < 0.03);
  CHECK(walk.brackets(1, exp_minus(gamma)));
  CHECK_FALSE(walk.brackets(1, exactly(mpq_class(1, 2))));
}

TEST_CASE("all tapes bracket the geometric law", "[SAMPLER-GEOMETRIC][exhaustive]") {
  const mpq_class scale(GENERATE("1/2", "1", "2/3", "2"));
  const Walk walk =
      walk_tapes(18, [&](RandomSource& tape) { return sample_geometric(tape, scale); });
  CAPTURE(scale);
  CHECK(walk.undecided.get_d() < 0.07);
  CHECK(walk.share.begin()->first == 0);
  for (long k = 0; k <= walk.share.rbegin()->first; ++k) {
    CHECK(walk.brackets(k, exp_minus(k / scale) - exp_minus((k + 1) / scale)));
  }
}

TEST_CASE("all tapes bracket the discrete Laplace law, and not its usual mistakes",
          "[SAMPLER-EXACT][exhaustive]") {
  const mpq_class scale(GENERATE("1", "2"));
  const Walk walk =
      walk_tapes(20, [&](RandomSource& tape) { return sample_discrete_laplace(tape, scale); });
  CAPTURE(scale);
  check_brackets(walk, discrete_law(scale), 0.11);
  const Enclosure zero_counted_twice = 1 - exp_minus(1 / scale);
  CHECK_FALSE(walk.brackets(0, zero_counted_twice));
  if (scale == 1) CHECK_FALSE(walk.brackets(0, rounded_law(1).mass(0)));
}

TEST_CASE("all tapes bracket the truncated law", "[SAMPLER-TRUNCATED][exhaustive]") {
  const long bound = 2;
  const Walk walk =
      walk_tapes(19, [&](RandomSource& tape) { return sample_truncated_laplace(tape, 1, bound); });
  check_brackets(walk, truncated_law(1, bound), 0.1);
  CHECK(walk.share.begin()->first == -bound);
  CHECK(walk.share.rbegin()->first == bound);
}

TEST_CASE("all tapes bracket the rounded law", "[SAMPLER-ROUNDED][exhaustive]") {
  const Walk walk =
      walk_tapes(19, [](RandomSource& tape) { return sample_rounded_laplace(tape, 1); });
  check_brackets(walk, rounded_law(1), 0.05);
  CHECK_FALSE(walk.brackets(0, discrete_law(1).mass(0)));
}

TEST_CASE("the reference sampler's tail is not cut off", "[SAMPLER-EXACT]") {
  // At scale 2: a sign, the remainder 1 and its acceptance, then Bernoulli(1/e) passing on "0 01"
  // for each unit of the quotient and failing on "1".
  const long quotient = GENERATE(22, 5000);
  TapeBits bits = TapeBits().add(1, 1).add(1, 1).add(1, 1);
  for (long i = 0; i < quotient; ++i) bits.add(1, 3);
  ScriptedTape tape = bits.add(1, 1).play();
  CHECK(sample_discrete_laplace(tape, 2) == -(2 * quotient + 1));
}

TEST_CASE("the reference samplers refuse parameters out of range") {
  using Catch::Contains;
  SeededRandom source(1);
  CHECK_THROWS_WITH(sample_uniform(source, 0), Contains("at least 1 value"));
  CHECK_THROWS_WITH(sample_bernoulli(source, mpq_class(9, 8)), Contains("not 9/8"));
  CHECK_THROWS_WITH(sample_bernoulli(source, mpq_class(1, -2)), Contains("not -1/2"));
  CHECK_THROWS_WITH(sample_bernoulli_exp(source, -1), Contains("gamma"));
  CHECK_THROWS_WITH(sample_geometric(source, 0), Contains("must be positive"));
  CHECK_THROWS_WITH(sample_discrete_laplace(source, mpq_class(1, 0)), Contains("denominator 0"));
  CHECK_THROWS_WITH(sample_truncated_laplace(source, 1, -1), Contains("bound"));
  CHECK_THROWS_AS(sample_rounded_laplace(source, -2), std::invalid_argument);
}

}  // namespace
}  // namespace sidehush::test
