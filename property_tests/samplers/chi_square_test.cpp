// The seeds are fixed. Over the choice of a seed, each comparison here would raise a false alarm
// with probability below 10^-6, by the chi-square approximation.

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/reference.hpp>

#include "laws.hpp"

namespace sidehush::test {
namespace {

using Draw = std::function<mpz_class(RandomSource&)>;
using AtLeast = std::function<Enclosure(const mpz_class&)>;

constexpr int kChiSquareDraws = 20'000;

/// Pearson's test. A chi-square variable with k degrees of freedom passes k + 2√(kx) + 2x with
/// probability at most exp(−x) (Laurent and Massart).
bool counts_fit(const std::vector<double>& observed, const std::vector<double>& expected) {
  double statistic = 0;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    statistic += std::pow(observed[i] - expected[i], 2) / expected[i];
  }
  const auto freedom = static_cast<double>(observed.size() - 1);
  const double x = std::log(1e6);
  return statistic < freedom + 2 * std::sqrt(freedom * x) + 2 * x;
}

/// Tests in cells a quarter of `spread` wide, or one value wide, merged to expect 50 draws each.
bool draws_fit(const Draw& draw, const AtLeast& at_least, const mpq_class& spread) {
  const mpz_class width = std::max<mpz_class>(1, mpz_class(spread / 4));
  std::vector<mpz_class> cuts;
  std::vector<double> expected;
  double left = kChiSquareDraws;
  for (mpz_class cut = -24 * width; cut <= 24 * width; cut += width) {
    const double above = kChiSquareDraws * at_least(cut).lower_double();
    if (left - above < 50 || above < 50) continue;
    cuts.push_back(cut);
    expected.push_back(left - above);
    left = above;
  }
  expected.push_back(left);
  REQUIRE(expected.size() >= 2);

  SeededRandom source(1);
  std::vector<double> observed(expected.size());
  for (int i = 0; i < kChiSquareDraws; ++i) {
    ++observed[static_cast<std::size_t>(std::ranges::upper_bound(cuts, draw(source)) -
                                        cuts.begin())];
  }
  return counts_fit(observed, expected);
}

bool draws_fit(const Draw& draw, const SymmetricLaw& law, const mpq_class& spread) {
  return draws_fit(draw, [&](const mpz_class& k) { return law.at_least(k); }, spread);
}

mpq_class each_scale() { return mpq_class(GENERATE("2/5", "2", "5400/7", "1099511627776000000")); }

Draw reference_draw(const mpq_class& scale) {
  return [scale](RandomSource& source) { return sample_discrete_laplace(source, scale); };
}

template <typename Sampler>
Draw big_draw(const Sampler& sampler) {
  return [sampler](RandomSource& source) { return sampler.draw_big(source); };
}

TEST_CASE("geometric draws fit their law", "[SAMPLER-GEOMETRIC][statistical]") {
  const mpq_class scale = each_scale();
  const auto at_least = [&](const mpz_class& k) {
    return exp_minus(std::max<mpz_class>(k, 0) / scale);
  };
  CHECK(draws_fit([&](RandomSource& source) { return sample_geometric(source, scale); }, at_least,
                  scale));
}

TEST_CASE("discrete Laplace draws fit their law",
          "[SAMPLER-EXACT][FAST-SAMPLER-EXACT][FIXED-TIME-EXACT][statistical]") {
  const mpq_class scale = each_scale();
  CAPTURE(scale);
  CHECK(draws_fit(reference_draw(scale), discrete_law(scale), scale));
  CHECK(draws_fit(big_draw(FastLaplace(scale)), discrete_law(scale), scale));
  CHECK(draws_fit(big_draw(FixedTimeLaplace(scale)), discrete_law(scale), scale));
}

TEST_CASE("batches fit the discrete Laplace law", "[FAST-SAMPLER-BATCH][statistical]") {
  const mpq_class scale(GENERATE("2/5", "2", "2000", "100000000000000000"));
  SeededRandom source(1);
  std::vector<std::int64_t> batch(kChiSquareDraws);
  FastLaplace(scale).fill(source, batch);
  auto next = batch.begin();
  CHECK(draws_fit([&](RandomSource& /*unused*/) { return *next++; }, discrete_law(scale), scale));
}

TEST_CASE("truncated draws fit their law, also far below the scale",
          "[SAMPLER-TRUNCATED][FIXED-TIME-EXACT][statistical]") {
  const mpq_class scale = each_scale();
  const mpz_class bound = GENERATE(true, false) ? mpz_class(3) : mpz_class(3 * scale / 2 + 1);
  CAPTURE(scale, bound);
  const SymmetricLaw law = truncated_law(scale, bound);
  const mpq_class spread = std::min<mpq_class>(scale, bound);
  CHECK(draws_fit(
      [&](RandomSource& source) { return sample_truncated_laplace(source, scale, bound); }, law,
      spread));
  CHECK(draws_fit(big_draw(FixedTimeLaplace::truncated(scale, bound)), law, spread));
}

TEST_CASE("rounded draws fit their law", "[SAMPLER-ROUNDED][FIXED-TIME-EXACT][statistical]") {
  const mpq_class scale = each_scale();
  CAPTURE(scale);
  const SymmetricLaw law = rounded_law(scale);
  CHECK(draws_fit([&](RandomSource& source) { return sample_rounded_laplace(source, scale); }, law,
                  scale));
  CHECK(draws_fit(big_draw(FixedTimeLaplace::rounded(scale)), law, scale));
}

TEST_CASE("noise of a large scale has no holes in its low bits",
          "[SAMPLER-EXACT][FAST-SAMPLER-EXACT][FIXED-TIME-EXACT][statistical]") {
  // Doubles of this size are all multiples of 256.
  const mpq_class scale(two_to(70));
  for (const Draw& draw :
       {reference_draw(scale), big_draw(FastLaplace(scale)), big_draw(FixedTimeLaplace(scale))}) {
    SeededRandom source(1);
    std::vector<double> observed(256);
    for (int i = 0; i < kChiSquareDraws; ++i)
      ++observed[mpz_fdiv_ui(draw(source).get_mpz_t(), 256)];
    CHECK(counts_fit(observed, std::vector<double>(256, kChiSquareDraws / 256.0)));
  }
}

TEST_CASE("the chi-square test rejects a wrong law and a wrong scale",
          "[SAMPLER-EXACT][statistical]") {
  CHECK_FALSE(draws_fit(big_draw(FixedTimeLaplace::rounded(1)), discrete_law(1), 1));
  CHECK_FALSE(draws_fit(big_draw(FastLaplace(600)), discrete_law(540), 540));
}

}  // namespace
}  // namespace sidehush::test
