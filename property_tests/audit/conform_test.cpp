#include <sidehush/accounting/laplace_law.hpp>
#include <sidehush/audit/conform.hpp>
#include <sidehush/audit/detail/conform_events.hpp>
#include <sidehush/samplers/fast_laplace.hpp>

#include <catch2/catch.hpp>

#include <cmath>

namespace sidehush {
namespace {

template <class Change = std::identity>
Observations laplace_log(const mpq_class& scale, std::size_t rows, std::uint64_t seed,
                         Change change = {}) {
  SeededRandom source(seed);
  std::vector<std::int64_t> noise(rows);
  FastLaplace(scale).fill(source, noise);
  Observations log({"value"});
  for (const std::int64_t value : noise) log.add("a", {change(value)});
  return log;
}

std::string first_deviation(const Observations& log, const IntegerLaw& law) {
  const ConformResult result = conform(log, law);
  REQUIRE_FALSE(result.conforms);
  return result.deviations.at(0).event;
}

}  // namespace

TEST_CASE("the fixed events share no more than their part of alpha", "[CONFORM-LEVEL]") {
  const int scale = GENERATE(1, 540);
  double total = 0;
  for (const auto& event : detail::law_events(discrete_laplace_law(scale), 100000))
    total += event.weight;
  CHECK(total == Approx(3 * detail::kFamilyWeight).epsilon(1e-12));
}

// At a true rate of 0.2, more than 22 alarms in 40 logs has a chance below 1e-6.
TEST_CASE("false alarms stay under alpha", "[CONFORM-LEVEL][statistical]") {
  int alarms = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Observations log = laplace_log(2, seed % 2 == 0 ? 8 : 2000, seed);
    alarms += conform(log, discrete_laplace_law(2), {.alpha = 0.2}).conforms ? 0 : 1;
  }
  CHECK(alarms <= 22);
}

TEST_CASE("each kind of deviation is found and named", "[CONFORM-EVENTS][statistical]") {
  const IntegerLaw law = discrete_laplace_law(540);
  const auto even = [](std::int64_t value) { return value & ~std::int64_t{1}; };
  const auto cut = [](std::int64_t value) { return std::min<std::int64_t>(value, 3000); };
  const auto spike = [](std::int64_t value) { return value == 98 || value == 99 ? 100 : value; };
  CHECK(conform(laplace_log(540, 100000, 1), law).conforms);
  CHECK_FALSE(conform(laplace_log(520, 100000, 1), law).conforms);
  CHECK(first_deviation(laplace_log(540, 1000, 1, even), law) == "value mod 2 = 1");
  CHECK(first_deviation(laplace_log(540, 100000, 1, cut), law) == "value = 3000");
  CHECK(first_deviation(laplace_log(540, 100000, 1, spike), law) == "value = 100");

  Observations log = laplace_log(540, 1000, 1);
  log.add("a", {std::int64_t{20000}});
  CHECK(first_deviation(log, law) == "value ≥ 20000");
  CHECK_THAT(first_deviation(log, truncated_laplace_law(540, 9000)),
             Catch::Contains("never gives, such as 20000"));
  log.add("a", {0.5});
  CHECK(first_deviation(log, law) == "value is not a whole number");
}

TEST_CASE("inputs whose errors cancel out still deviate", "[CONFORM-EVENTS]") {
  Observations log({"value"});
  log.add("low", {std::int64_t{0}}, 500);
  log.add("high", {std::int64_t{1}}, 500);
  const ConformResult result = conform(log, IntegerLaw::from_weights({{0, 1}, {1, 1}}));
  CHECK_FALSE(result.conforms);
  CHECK(result.deviations.at(0).input.has_value());
}

TEST_CASE("a log of 10^15 rows is judged by its counts", "[CONFORM-LEVEL]") {
  const IntegerLaw law = IntegerLaw::from_weights({{0, 1}, {1, 3}});
  for (const std::uint64_t excess : {10'000'000ULL, 200'000'000ULL}) {  // σ is 13.7 million.
    Observations log({"value"});
    log.add("a", {std::int64_t{0}}, 250'000'000'000'000 + excess);
    log.add("a", {std::int64_t{1}}, 750'000'000'000'000 - excess);
    CHECK(conform(log, law).conforms == (excess == 10'000'000));
  }
}

}  // namespace sidehush
