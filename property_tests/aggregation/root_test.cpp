#include "aggregation/queries.hpp"

#include <sidehush/accounting/release_threshold.hpp>

#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>

namespace sidehush {
namespace {

using Released = std::vector<ReleasedGroup>;
using test::message_holding;

/// Checks the mean magnitude of discrete Laplace draws, to within 5 standard errors.
void check_scale(const std::vector<std::int64_t>& noise, const mpq_class& scale) {
  const auto draws = static_cast<double>(noise.size());
  double magnitude = 0;
  for (const std::int64_t draw : noise) magnitude += static_cast<double>(std::abs(draw)) / draws;
  CHECK(magnitude ==
        Approx(1 / std::sinh(1 / scale.get_d())).margin(5 * scale.get_d() / std::sqrt(draws)));
}

}  // namespace

TEST_CASE("a root refuses a bad message and carries on", "[ROOT-REFUSAL]") {
  using Catch::Contains;
  Query query = test::sum_query(0, 5);
  query.leaves = 2;
  query.domain = {{"a"}, {"b"}};
  const QueryPlan plan(query, test::no_noise());
  query.job = "another";
  SeededRandom source(1);
  const std::string first = test::run_leaf(plan, {{{"a", 2}}}, source, 0)[0];
  const std::string second = test::run_leaf(plan, {{{"a", 3}}}, source, 1)[0];
  const auto holding = [&](const State& state) {
    return message_holding(plan, state, {.leaf = 1});
  };
  const StateGroup group{{"a"}, {5}, 1};

  Root root(plan);
  root.add(first);
  CHECK_THROWS_WITH(root.release(source), Contains("leaf 1 is missing"));
  CHECK_THROWS_WITH(root.add(first), Contains("repeated"));
  CHECK_THROWS_WITH(root.add(test::run_leaf(plan, {}, source, 0)[0]), Contains("repeated"));
  CHECK_THROWS_WITH(root.add(second.substr(0, second.size() - 1)), Contains("checksum"));
  CHECK_THROWS_WITH(root.add(bare_frame(second)), Contains("no envelope"));
  CHECK_THROWS_WITH(root.add(test::run_leaf({query, test::no_noise()}, {}, source, 1)[0]),
                    Contains("another query"));
  CHECK_THROWS_WITH(root.add(message_holding(plan, {}, {.leaf = 2})), Contains("another query"));
  CHECK_THROWS_WITH(root.add(message_holding(plan, {}, {.leaf = 1, .part = 1})),
                    Contains("for part 1"));
  CHECK_THROWS_WITH(root.add(holding({2, {group, group}})), Contains("twice"));
  CHECK_THROWS_WITH(root.add(holding({1, {{{"c"}, {5}, 1}}})), Contains("outside the domain"));
  CHECK_THROWS_WITH(root.add(holding({1, {{{"a"}, {6}, 1}}})), Contains("outside its bounds"));
  CHECK_THROWS_WITH(root.add(holding({1, {{{"a"}, {5}, 2}}})), Contains("outside its bounds"));
  CHECK_THROWS_WITH(root.add(holding({plan.ledger().max_clients, {}})), Contains("overflow"));
  CHECK_THROWS_WITH(root.add(holding({~0ULL, {}})), Contains("overflow"));
  root.add(second);
  CHECK(root.release(source) == Released{{{"a"}, {5}}, {{"b"}, {0}}});
  CHECK_THROWS_AS(root.release(source), std::logic_error);
}

TEST_CASE("a group in the wrong part is refused, or two roots could release it", "[ROOT-REFUSAL]") {
  Query query = test::sum_query(0, 5);
  query.parts = 2;
  const QueryPlan plan(query, test::no_noise());
  const std::uint32_t wrong = 1 - detail::OrderedKey("\001a").part(2);
  CHECK_THROWS_WITH(
      Root(plan, wrong).add(message_holding(plan, {1, {{{"a"}, {5}, 1}}}, {.part = wrong})),
      Catch::Contains("another part"));
}

TEST_CASE("leaves, parts and threads do not change the totals", "[QUERY-DP][RELEASE-DOMAIN]") {
  Query query = test::sum_query(-1000, 1000, 2);
  query.count = true;
  std::tie(query.leaves, query.parts) = GENERATE(std::pair{1U, 1U}, std::pair{5U, 3U});
  std::map<std::string, std::vector<std::int64_t>> expected;
  if (GENERATE(false, true)) {
    query.domain = {{"unseen"}, {"unseen"}};
    for (int key = 0; key < 47; ++key) query.domain->push_back({std::to_string(key)});
    expected["unseen"] = {0, 0};
  }
  ClientRows rows(QueryPlan(query, test::no_noise()));
  for (std::int64_t client = 0; client < 1000; ++client) {
    const std::string key = std::to_string(client % 47);
    for (const std::int64_t value : {client, std::int64_t{-500}}) {
      rows.add(std::to_string(client), std::array{std::string_view(key)},
               std::array{std::optional(value)});
    }
    expected[key].resize(2);
    expected[key][0] += client - 500;
    ++expected[key][1];
  }
  Released groups;
  for (const auto& [key, values] : expected) groups.push_back({{key}, values});
  SeededRandom source(1);
  CHECK(aggregate(rows, source, 3).groups == groups);
}

TEST_CASE("a listener can stop a query", "[QUERY-DP]") {
  Query query = test::sum_query(0, 1);
  query.leaves = 4;
  const ClientRows rows(QueryPlan(query, test::no_noise()));
  SeededRandom source(1);
  const auto stop = [](double) { throw std::range_error("stop"); };
  CHECK_THROWS_AS(aggregate(rows, source, 2, stop), std::range_error);
}

TEST_CASE("a failing source releases nothing", "[RELEASE-DP]") {
  Query query = test::sum_query(0, 5);
  query.domain = {{"a"}};
  const QueryPlan plan(query, Budget(10, mpq_class(1, 100)));
  SeededRandom source(1);
  Root root(plan);
  root.add(test::run_leaf(plan, {{{"a", 1}}}, source)[0]);
  ScriptedTape empty("");
  CHECK_THROWS_AS(root.release(empty), TapeExhausted);
}

// Each check in the rest of this file allows 5 standard errors: a false alarm in 10^6 seeds.
TEST_CASE("sums and counts get the ledger's noise", "[RELEASE-DP][statistical]") {
  Query query = test::sum_query(-3, 7, 2);
  query.count = true;
  query.domain.emplace();
  for (int key = 0; key < 10000; ++key) query.domain->push_back({std::to_string(key)});
  const QueryPlan plan(query, Budget(mpq_class(5, 2), mpq_class(1, 100)));
  SeededRandom source(1);
  std::array<std::vector<std::int64_t>, 2> noise;
  for (const ReleasedGroup& group : test::run_query(plan, {}, source)) {
    noise[0].push_back(group.values[0]);
    noise[1].push_back(group.values[1]);
  }
  // Each column has ε = 1, and two groups leave while two arrive.
  check_scale(noise[0], 4 * 7);
  check_scale(noise[1], 4);
}

TEST_CASE("a lone client's group is released as often as calibrated",
          "[RELEASE-THRESHOLD][statistical]") {
  constexpr int kGroups = 20000;
  const QueryPlan plan(test::sum_query(0, 5, 2), Budget(10, mpq_class(1, 2)));
  std::vector<test::KeyedValues> clients;
  clients.reserve(kGroups);
  // Repeating a key must not count twice.
  for (int key = 0; key < kGroups; ++key)
    clients.emplace_back(2, std::pair{std::to_string(key), 1});
  SeededRandom source(1);
  const Released released = test::run_query(plan, clients, source);
  CHECK(std::is_sorted(released.begin(), released.end()));
  // The count has scale 1 and δ = 0.4. A threshold of 2 would give 1 − (1 − 0.269)² = 0.47.
  REQUIRE(plan.ledger().threshold == 3);
  const double expected = kGroups * round_up(lone_release_probability(1, 1, 3));
  CHECK(static_cast<double>(released.size()) == Approx(expected).margin(5 * std::sqrt(expected)));
}

TEST_CASE("each part gets the ledger's padding", "[PARTITION-DP][statistical]") {
  Query query = test::sum_query(0, 5);
  query.parts = 4000;
  const QueryPlan plan(query, Budget(10, parse_rational("1e-8")));
  const LedgerEntry& lengths = plan.ledger().entries.at(2);
  // One group leaves a part and one arrives in another: twice 13 + 11 + 3 bytes.
  REQUIRE(lengths.scale == 54);
  SeededRandom source(1);
  std::vector<std::int64_t> noise;
  for (const std::string& message : test::run_leaf(plan, {{{"a", 1}}}, source)) {
    const auto padding = static_cast<std::int64_t>(split_frame(bare_frame(message)).padding_length);
    noise.push_back(padding - lengths.shift->get_si());
  }
  check_scale(noise, lengths.scale);
}

}  // namespace sidehush
