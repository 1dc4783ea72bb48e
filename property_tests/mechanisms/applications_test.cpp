#include <sidehush/mechanisms/detail/queries.hpp>
#include <sidehush/mechanisms/load_estimate.hpp>
#include <sidehush/mechanisms/quantile.hpp>
#include <sidehush/testing/generators.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <algorithm>
#include <limits>
#include <numeric>

#include "support/outcome_laws.hpp"

namespace sidehush {
namespace {

using Values = std::vector<std::int64_t>;

/// Whether b − a is in {0, 1} throughout, or in {−1, 0} throughout.
bool moves_one_way_by_one(const Values& a, const Values& b) {
  std::int64_t least = 0;
  std::int64_t most = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    least = std::min(least, b.at(i) - a[i]);
    most = std::max(most, b.at(i) - a[i]);
  }
  return most - least <= 1;
}

Values loads_of(const Values& keys) {
  return detail::load_queries(std::vector<std::uint64_t>(keys.begin(), keys.end()));
}

TEST_CASE("loads are unidirectional", "[LOAD-UNIDIRECTIONAL]") {
  CHECK(loads_of({7, 7, 3, 7, 5}) == Values{1, 1, 2, 2, 3});
  rc::prop("when one key is replaced", [] {
    const auto [a, b] = *testing::neighbouring_streams(30, 12);
    RC_ASSERT(moves_one_way_by_one(loads_of(a), loads_of(b)));
  });
  // Not when two are, as in a contribution of two keys.
  CHECK_FALSE(moves_one_way_by_one(loads_of({1, 2, 1, 2}), loads_of({3, 3, 1, 2})));
}

TEST_CASE("ranks are unidirectional", "[RANK-UNIDIRECTIONAL]") {
  CHECK(detail::rank_queries(Values{-9, 1, 1, 3, 4, 99}, 0, 4) == Values{1, 3, 3, 4});
  rc::prop("when one value is replaced", [] {
    const auto [a, b] = *testing::neighbouring_streams(30, 20);
    RC_ASSERT(moves_one_way_by_one(detail::rank_queries(a, 3, 17), detail::rank_queries(b, 3, 17)));
  });
}

TEST_CASE("a quantile's queries stay unidirectional when a value is missing", "[QUANTILE-DP]") {
  rc::prop("measured from the threshold", [] {
    const mpq_class q = mpq_class(*rc::gen::resize(100, rc::gen::inRange(0, 101))) / 100;
    const auto above_threshold = [&](const Values& values) {
      Values queries = detail::rank_queries(values, 3, 17);
      for (std::int64_t& query : queries) query -= detail::quantile_rank(q, values.size());
      return queries;
    };
    const Values all = (*testing::neighbouring_streams(30, 20)).first;
    const Values fewer(all.begin() + 1, all.end());
    RC_ASSERT(moves_one_way_by_one(above_threshold(all), above_threshold(fewer)));
  });
}

TEST_CASE("a fractional rank is rounded up", "[QUANTILE-DP]") {
  CHECK(detail::quantile_rank({9517, 10'000}, 10) == 10);
  CHECK(detail::quantile_rank({1, 2}, 10) == 5);
  CHECK(detail::quantile_rank(0, 10) == 1);
}

TEST_CASE("with a huge epsilon the quantile is the true one, clamped", "[QUANTILE-DP]") {
  SeededRandom source(1);
  rc::prop("for any values", [&] {
    Values values =
        *rc::gen::nonEmpty(rc::gen::container<Values>(rc::gen::inRange<std::int64_t>(-60, 60)));
    const int percent = *rc::gen::resize(100, rc::gen::inRange(0, 101));
    const std::int64_t found =
        private_quantile(values, mpq_class(percent) / 100, -40, 40, 1000, source);
    std::ranges::sort(values);
    const auto rank =
        std::max<std::size_t>(1, (values.size() * static_cast<std::size_t>(percent) + 99) / 100);
    RC_ASSERT(found == std::clamp<std::int64_t>(values[rank - 1], -40, 40));
  });
  constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max();
  CHECK(private_quantile(Values{-kMost, kMost}, 1, kMost - 3, kMost, 1000, source) == kMost);
  CHECK_THROWS_WITH(private_quantile({}, 1, -kMost, kMost, 1, source), Catch::Contains("steps"));
  CHECK_THROWS_WITH(private_quantile({}, 2, 0, 1, 1, source), Catch::Contains("q must"));
  CHECK_THROWS_WITH(private_quantile({}, 1, 1, 0, 1, source), Catch::Contains("range"));
}

TEST_CASE("the quantile has the noise of its epsilon", "[QUANTILE-DP][statistical]") {
  SeededRandom source(1);
  const Values values{1, 1, 2, 2, 2, 2};
  const auto run = [&] {
    return static_cast<std::size_t>(private_quantile(values, {1, 2}, 0, 2, 2, source));
  };
  CHECK(test::frequencies_fit(halting_law({1, 1}, 3, Values{0, 2}), 4000, run));
  CHECK_FALSE(test::frequencies_fit(halting_law({{1, 2}, {1, 2}}, 3, Values{0, 2}), 4000, run));
}

TEST_CASE("the load estimate comes shortly before the capacity, and never after",
          "[STRICT-STOPS]") {
  std::vector<std::uint64_t> keys(1000);
  std::iota(keys.begin(), keys.end(), 0);
  SeededRandom source(1);
  const Budget budget(1, mpq_class(1, 10'000));
  for (int run = 0; run < 20; ++run) {
    const std::size_t load = first_near_capacity(keys, 500, budget, source).value() + 1;
    CHECK(load <= 500);
    CHECK(load > 400);  // Fails with probability below 1e-14.
  }
  CHECK_FALSE(first_near_capacity(keys, 2000, budget, source));
}

}  // namespace
}  // namespace sidehush
