#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <sidehush/audit/detail/limits.hpp>
#include <sidehush/audit/detail/split.hpp>

#include <cmath>
#include <functional>

namespace sidehush::detail {
namespace {

/// The probability that a binomial count satisfies `test`.
double binomial_chance(std::uint64_t rows, double p,
                       const std::function<bool(std::uint64_t)>& test) {
  const auto n = static_cast<double>(rows);
  double sum = 0;
  double log_mass = n * std::log1p(-p);
  for (std::uint64_t hits = 0; hits <= rows; ++hits) {
    const auto k = static_cast<double>(hits);
    sum += test(hits) ? std::exp(log_mass) : 0;
    log_mass += std::log((n - k) / (k + 1) * p / (1 - p));
  }
  return sum;
}

TEST_CASE("each limit is wrong with the stated risk and no less", "[AUDIT-LIMITS][exhaustive]") {
  // A limit is most often wrong for a probability just beyond one of its own values.
  for (const double risk : {0.025, 1e-9}) {
    for (std::uint64_t rows = 1; rows <= 40; ++rows) {
      for (std::uint64_t hits = 1; hits <= rows; ++hits) {
        const double too_high = binomial_chance(rows, lower_limit(hits, rows, risk),
                                                [&](std::uint64_t k) { return k >= hits; });
        const double limit = upper_limit(hits - 1, rows, risk);
        const double too_low =
            limit < 1 ? binomial_chance(rows, limit, [&](std::uint64_t k) { return k < hits; }) : 0;
        REQUIRE(too_high <= risk);
        REQUIRE(too_high == Approx(risk).epsilon(1e-6));
        REQUIRE(too_low <= risk);
        REQUIRE((limit > 0.999 || too_low == Approx(risk).epsilon(1e-4)));
      }
      REQUIRE(lower_limit(0, rows, risk) == 0);
      REQUIRE(upper_limit(rows, rows, risk) == 1);
    }
  }
}

TEST_CASE("limits stay safe and close for huge counts", "[AUDIT-LIMITS]") {
  const std::uint64_t rows = GENERATE(10'000'000'000U, 10'000'000'001U, std::uint64_t{1} << 53U);
  const auto n = static_cast<double>(rows);
  const std::uint64_t hits = rows / 4;
  const double seen = static_cast<double>(hits) / n;
  const double error = std::sqrt(0.25 * 0.75 / n);
  for (const double distance :
       {seen - lower_limit(hits, rows, 0.025), upper_limit(hits, rows, 0.025) - seen}) {
    CHECK(distance / error > 1.959);
    CHECK(distance / error < 2.73);
  }
  CHECK(upper_limit(0, rows, 0.025) * n == Approx(std::log(40.0)));
}

/// Pr[Binomial(rows, p) >= hits], for `hits` above the mean.
long double binomial_tail(std::uint64_t hits, std::uint64_t rows, long double p) {
  const auto n = static_cast<long double>(rows);
  const auto first = static_cast<long double>(hits);
  long double mass =
      std::exp(std::lgamma(n + 1) - std::lgamma(first + 1) - std::lgamma(n - first + 1) +
               first * std::log(p) + (n - first) * std::log1p(-p));
  long double sum = 0;
  for (; hits <= rows && mass > 1e-12L * sum; ++hits) {
    const auto k = static_cast<long double>(hits);
    sum += mass;
    mass *= (n - k) / (k + 1) * p / (1 - p);
  }
  return sum;
}

TEST_CASE("the limits agree with summed binomial tails", "[AUDIT-LIMITS]") {
  rc::prop("at every order of magnitude", [] {
    const auto up_to = [](double most) {
      const int step = *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, 1001));
      return std::pow(most, step / 1000.0);
    };
    const auto rows = static_cast<std::uint64_t>(up_to(1e10));
    const auto few = static_cast<std::uint64_t>(up_to(static_cast<double>(rows)));
    const std::uint64_t hits = *rc::gen::element(few, rows + 1 - few);
    const double risk = 0.25 / up_to(1e17);
    const double lower = lower_limit(hits, rows, risk);
    const double upper = upper_limit(rows - hits, rows, risk);
    // The factor allows for the rounding of lgamma.
    RC_ASSERT(binomial_tail(hits, rows, lower) <= risk * (1 + 1e-6));
    RC_ASSERT(upper == 1 || binomial_tail(hits, rows, 1.0L - upper) <= risk * (1 + 1e-6));
    RC_ASSERT(binomial_tail(hits, rows, lower) >= risk / 3);
  });
}

TEST_CASE("the bound is the least loss that the limits allow", "[AUDIT-BOUND]") {
  CHECK(loss_bound(0.5, 0.1, 0) == Approx(std::log(5.0)));
  CHECK(loss_bound(0.5, 0.1, 0.2) == Approx(std::log(3.0)));
  CHECK(loss_bound(0.5, 0.1, 0.45) == 0);
  CHECK(loss_bound(0.5, 0.1, 0.9) == 0);
}

TEST_CASE("a violation at the edge of the blind spot is flagged", "[AUDIT-BLIND-SPOT]") {
  const TestDesign test{.rows = 300, .risk = 0.02, .epsilon = 0.5, .delta = 0.01};
  const auto flags = [&](std::uint64_t likelier, std::uint64_t rarer) {
    return loss_bound(lower_limit(likelier, test.rows, test.risk),
                      upper_limit(rarer, test.rows, test.risk), test.delta) > test.epsilon;
  };
  const BlindSpot blind = blind_spot_of(test, 0.05);
  CHECK(binomial_chance(test.rows, blind.probability,
                        [&](std::uint64_t hits) { return flags(hits, 0); }) == Approx(0.95));

  // 133 is the 2.5% quantile of the likelier input's hits.
  CHECK(binomial_chance(test.rows, 0.5, [](std::uint64_t hits) { return hits < 133; }) < 0.025);
  const double rarer = (0.5 - test.delta) / std::exp(blind.epsilon);
  CHECK(binomial_chance(test.rows, rarer, [&](std::uint64_t hits) { return flags(133, hits); }) ==
        Approx(0.975));

  const BlindSpot hopeless = blind_spot_of({.rows = 300, .risk = 0.02, .epsilon = 5}, 0.05);
  CHECK(hopeless.probability == 1);
  CHECK(std::isinf(hopeless.epsilon));
}

TEST_CASE("a split loses no run and tosses a coin for each", "[AUDIT-SPLIT][statistical]") {
  // Each check allows five standard errors: a false alarm has probability under 1e-5.
  const std::uint64_t count = GENERATE(as<std::uint64_t>{}, 1U, 7U, 1000U, std::uint64_t{1} << 40U);
  constexpr int kDistinct = 4000;
  Rows rows(1);
  for (int index = 0; index < kDistinct; ++index) {
    rows.append(std::vector<double>{1.0 * index}, count);
  }
  const SplitRows parts = split_rows(rows, "a", 0, kDistinct);
  CHECK(parts.search.fit.total() + parts.search.tune.total() + parts.test.total() == rows.total());

  std::vector<double> tested(kDistinct);
  for (std::size_t index = 0; index < parts.test.size(); ++index) {
    tested.at(static_cast<std::size_t>(parts.test.row(index)[0])) =
        static_cast<double>(parts.test.count(index));
  }
  const auto n = static_cast<double>(count);
  double mean = 0;
  double variance = 0;
  for (const double heads : tested) {
    const double score = (heads - 0.6 * n) / std::sqrt(0.24 * n);
    mean += score / kDistinct;
    variance += score * score / kDistinct;
  }
  CHECK(std::abs(mean) < 5 / std::sqrt(kDistinct));
  CHECK(std::abs(variance - 1) < 5 * std::sqrt(2.0 / kDistinct));
}

}  // namespace
}  // namespace sidehush::detail
