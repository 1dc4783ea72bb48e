#include "aggregation/queries.hpp"

#include <catch2/catch.hpp>

#include <cmath>
#include <set>

namespace sidehush {

TEST_CASE("the ledger adds up to the budget", "[QUERY-LEDGER][QUERY-DP]") {
  const Budget budget(mpq_class(7, 3), parse_rational("1e-5"));
  Query query = test::sum_query(-5, 5, 3);
  query.sums.push_back({.name = "other", .low = 0, .high = mpq_class(1, 4)});
  query.count = GENERATE(false, true);
  query.split = GENERATE(BudgetSplit{}, BudgetSplit{mpq_class(1, 7), 2, 3});
  if (GENERATE(false, true)) query.domain = {{"a"}, {"b"}};
  const QueryPlan plan(query, budget);
  mpq_class epsilon;
  mpq_class delta;
  for (const LedgerEntry& entry : plan.ledger().entries) {
    epsilon += entry.epsilon;
    delta += entry.delta;
    const int noises = entry.name.starts_with("memory") ? 2 : 1;
    CHECK(entry.scale == noises * entry.sensitivity / entry.epsilon);
  }
  CHECK(Budget(epsilon, delta) == budget);
  CHECK(plan.ledger().threshold.has_value() != query.domain.has_value());
}

TEST_CASE("signed bounds double the sensitivity", "[RELEASE-SENSITIVITY]") {
  Query query = test::sum_query(-5, 5);
  query.domain = {{"only"}};
  CHECK(QueryPlan(query, test::no_noise()).ledger().entries[0].sensitivity == 10);
}

TEST_CASE("a plan that could overflow or cannot be allocated is refused", "[SUMS-EXACT]") {
  const Budget budget(1, parse_rational("1e-4"));
  const auto plan = [&](const Query& query) { return QueryPlan(query, budget); };
  using Catch::Contains;
  CHECK_THROWS_AS(plan(test::sum_query(0, 1LL << 32, 1ULL << 32U)), std::invalid_argument);
  CHECK_THROWS_WITH(plan(test::sum_query(0, 1LL << 62)), Contains("could overflow"));
  CHECK_THROWS_WITH(plan(test::sum_query(0, 1LL << 50, 16)), Contains("noise"));
  CHECK_THROWS_WITH(plan(test::sum_query(0, 1, 1U << 20U)), Contains("padding could take"));
  CHECK_THROWS_WITH(plan(test::sum_query(2, 1)), Contains("lower bound above"));
  CHECK_THROWS_WITH(QueryPlan(test::sum_query(0, 1), Budget(1, 0)), Contains("delta above 0"));
}

TEST_CASE("every part of a query is in its digest", "[ENVELOPE-FORMAT]") {
  std::vector<Query> queries(16, test::sum_query(0, 5));
  queries[1].keys[0] = "other";
  queries[2].sums[0].name = "other";
  queries[3].sums[0].low = -1;
  queries[4].sums[0].high = 6;
  queries[5].sums[0].l1 = 3;
  queries[6].sums[0] = {.name = "value", .low = 0, .high = mpq_class(1, 2), .decimals = 1};
  queries[7].sums[0].counts_rows = true;
  queries[8].count = true;
  queries[9].max_groups = 2;
  queries[10].max_key_bytes = 9;
  queries[11].domain = {{"a"}};
  queries[12].domain = {{"b"}};
  queries[13].split.memory = 2;
  queries[14].leaves = 2;
  queries[15].parts = 2;
  queries.push_back(queries[0]);
  queries.back().job = "other";
  std::set digests{QueryPlan(queries[0], Budget(1000, mpq_class(1, 2))).calibration().digest};
  for (const Query& query : queries)
    digests.insert(QueryPlan(query, test::no_noise()).calibration().digest);
  CHECK(digests.size() == queries.size() + 1);
}

TEST_CASE("two padded parts keep to the budget however a gap is shared", "[PARTITION-DP]") {
  const Query query{
      .keys = {"key"}, .count = true, .max_key_bytes = 1, .split = {1, 98, 1}, .parts = 2};
  const QueryPlan plan(query, Budget(1, GENERATE(mpq_class(1, 100), mpq_class(99, 100))));
  const PaddingPlan& padding = plan.calibration().padding;
  std::vector<double> law;
  for (long bytes = 0; bytes <= 2 * padding.shift(); ++bytes) {
    law.push_back(round_up(padding.distribution().mass(bytes)));
  }
  const auto shifted = [&](std::size_t bytes, std::size_t gap) {
    return bytes < gap ? 0 : law[bytes - gap];
  };
  const double factor = std::exp(padding.budget().epsilon().get_d());
  const std::size_t whole_gap = padding.sensitivity().get_ui();
  REQUIRE(whole_gap == 2 * 9);
  // The law is symmetric, so a part that shrinks is as one that grows.
  for (std::size_t gap = 0; gap <= whole_gap; ++gap) {
    double delta = 0;
    for (std::size_t first = 0; first < law.size(); ++first) {
      for (std::size_t second = 0; second < law.size(); ++second) {
        const double other = shifted(first, gap) * shifted(second, whole_gap - gap);
        delta += std::max(0.0, law[first] * law[second] - factor * other);
      }
    }
    CHECK(delta <= plan.calibration().shares.lengths.delta().get_d());
  }
}

}  // namespace sidehush
