#include "aggregation/queries.hpp"

#include <sidehush/aggregation/fixed_point.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace sidehush {
namespace {

using test::KeyedValues;
using Totals = std::map<std::string, std::int64_t>;

/// Up to `most` rows on a few keys, so that keys repeat, with values up to the ends of 64 bits.
KeyedValues pick_rows(std::size_t most) {
  constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max();
  const auto pick = [](int choices) { return *rc::gen::resize(100, rc::gen::inRange(0, choices)); };
  KeyedValues rows(static_cast<std::size_t>(pick(static_cast<int>(most) + 1)));
  for (auto& [key, value] : rows) {
    key.assign(static_cast<std::size_t>(pick(6)), 'k');
    value = std::array<std::int64_t, 4>{kMost, -kMost, pick(25) - 12, pick(5)}.at(
        static_cast<std::size_t>(pick(4)));
  }
  return rows;
}

/// Clause LEAF-BOUNDING, in big integers.
Totals bounded_by_spec(const SumColumn& sum, const KeyedValues& rows) {
  std::map<std::string, mpz_class> totals;
  for (const auto& [key, value] : rows) totals[key] += value;
  mpz_class norm;
  for (auto& [key, total] : totals) {
    total = std::clamp(total, sum.low.get_num(), sum.high.get_num());
    norm += abs(total);
  }
  Totals bounded;
  for (const auto& [key, total] : totals) {
    const bool scaled = sum.l1 && norm > *sum.l1;
    bounded[key] = (scaled ? mpz_class(total * sum.l1->get_num() / norm) : total).get_si();
  }
  return bounded;
}

std::vector<QueryPlan> bounding_plans() {
  std::vector<QueryPlan> plans;
  for (const auto& [low, high] : {std::pair{-5, 5}, {0, 7}, {3, 9}, {-9, -2}}) {
    Query query = test::sum_query(low, high, 3);
    plans.emplace_back(query, test::no_noise());
    query.sums[0].l1 = 6;
    plans.emplace_back(query, test::no_noise());
  }
  return plans;
}

void add_table_row(ClientRows& rows, std::string_view client, std::string_view key,
                   std::optional<std::int64_t> value) {
  rows.add(client, std::array{key}, std::array{value});
}

std::vector<std::string> leaf_messages(const ClientRows& rows, std::uint64_t seed,
                                       const std::optional<SealingKey>& key = {}) {
  SeededRandom source(seed);
  Leaf leaf(rows.plan(), 0, source);
  rows.feed(leaf, source);
  return leaf.finish(key);
}

}  // namespace

TEST_CASE("a leaf adds a client's rows, then bounds them", "[LEAF-BOUNDING][RELEASE-SENSITIVITY]") {
  const std::vector<QueryPlan> plans = bounding_plans();
  SeededRandom source(1);
  rc::prop("as the spec does, and within the ledger's sensitivity", [&] {
    const std::array clients{pick_rows(3), pick_rows(3)};
    for (const QueryPlan& plan : plans) {
      Totals difference;
      for (std::size_t side = 0; side < 2; ++side) {
        const std::string message = test::run_leaf(plan, {clients[side]}, source)[0];
        const Totals totals = test::totals_in(plan, message);
        RC_ASSERT(totals == bounded_by_spec(plan.query().sums[0], clients[side]));
        for (const auto& group : test::state_in(plan, message).groups)
          RC_ASSERT(group.counter == 1U);
        for (const auto& [key, total] : totals) difference[key] += side == 0 ? total : -total;
      }
      std::int64_t distance = 0;
      for (const auto& [key, change] : difference) distance += std::abs(change);
      RC_ASSERT(distance <= plan.ledger().entries[0].sensitivity.get_num().get_si());
    }
  });
}

TEST_CASE("a refused contribution is an empty one", "[LEAF-REFUSAL]") {
  Query query = test::sum_query(0, 5, 2);
  if (GENERATE(false, true)) query.domain = {{"a"}, {"b"}, {"c"}};
  const QueryPlan plan(query, Budget(10, mpq_class(1, 100)));
  const auto messages = [&](const KeyedValues& target, Refusal expected) {
    SeededRandom source(1);
    Leaf leaf(plan, 0, source);
    test::add_client(leaf, {{"a", 1}});
    CHECK(test::add_client(leaf, target).refusal == expected);
    // A skipped resize check would move the noise that follows.
    for (int client = 0; client < 511; ++client) test::add_client(leaf, {{"b", 1}});
    return leaf.finish();
  };
  const auto empty = messages({}, Refusal::kNone);
  CHECK(test::state_in(plan, empty[0]).inputs == 513);
  CHECK(messages({{"a", 1}, {"too long!", 1}}, Refusal::kKeyTooLong) == empty);
  CHECK(messages({{"a", 1}, {"b", 1}, {"c", 1}}, Refusal::kTooManyKeys) == empty);
  CHECK((messages({{"d", 1}}, Refusal::kNone) == empty) == query.domain.has_value());
}

TEST_CASE("NaN and infinity do not survive the clamp", "[SUMS-EXACT]") {
  ClientRows rows(QueryPlan(test::sum_query(0, 5), test::no_noise()));
  for (const char* value : {"1", "nan", "inf", "2"})
    add_table_row(rows, value, "a", to_fixed_point(value, 0));
  CHECK(test::totals_in(rows.plan(), leaf_messages(rows, 1)[0]) == Totals{{"a", 8}});
  CHECK(rows.counts().missing_values == 1);
}

TEST_CASE("a leaf refuses the client with whom a total could wrap", "[SUMS-EXACT]") {
  constexpr std::int64_t kBound = (1LL << 62) - 1;
  const QueryPlan plan(test::sum_query(0, kBound), test::no_noise());
  SeededRandom source(1);
  Leaf leaf(plan, 0, source);
  test::add_client(leaf, {{"a", kBound}});
  test::add_client(leaf, {{"a", kBound}});
  CHECK_THROWS_WITH(test::add_client(leaf, {}), Catch::Contains("more than 2 clients"));
  CHECK(test::totals_in(plan, leaf.finish()[0]) == Totals{{"a", 2 * kBound}});
  CHECK_THROWS_AS(leaf.finish(), std::logic_error);
}

TEST_CASE("the order of the rows leaves no trace", "[LEAF-REPEATABLE][MESSAGE-ORDER]") {
  Query query = test::sum_query(-5, 5, 3);
  query.parts = 3;
  const QueryPlan plan(query, Budget(20, mpq_class(1, 100)));
  rc::prop(
      "in a seeded leaf's sealed messages, also where groups are chosen", [&](std::uint64_t seed) {
        const KeyedValues table = pick_rows(40);
        ClientRows forwards(plan);
        std::array halves{ClientRows(plan), ClientRows(plan)};
        for (std::size_t row = 0; row < table.size(); ++row) {
          const std::size_t mirrored = table.size() - 1 - row;
          add_table_row(forwards, std::to_string(row % 3), table[row].first, table[row].second);
          add_table_row(halves.at(row % 2), std::to_string(mirrored % 3), table[mirrored].first,
                        table[mirrored].second);
        }
        halves[0].merge(std::move(halves[1]));
        const auto messages = leaf_messages(forwards, seed, SealingKey{});
        RC_ASSERT(messages == leaf_messages(halves[0], seed, SealingKey{}));
        RC_ASSERT(messages != leaf_messages(forwards, seed + 1, SealingKey{}));
      });
  rc::prop("nor does the order of the clients, in the state", [&] {
    const std::array clients{pick_rows(3), pick_rows(3), pick_rows(3)};
    SeededRandom source(1);
    RC_ASSERT(
        test::state_in(plan, test::run_leaf(plan, {clients.begin(), clients.end()}, source)[1]) ==
        test::state_in(plan, test::run_leaf(plan, {clients.rbegin(), clients.rend()}, source)[1]));
  });
}

// Five counts, each within 5 standard errors: a false alarm once in 300,000 seeds.
TEST_CASE("a client's K groups are chosen evenly", "[CLIENT-BOUNDING][statistical]") {
  constexpr int kClients = 5000;
  ClientRows rows(QueryPlan(test::sum_query(0, 1, 2), test::no_noise()));
  for (int client = 0; client < kClients; ++client) {
    // Having more rows must not make a group likelier.
    for (const char* key : {"a", "a", "a", "b", "c", "d", "e"})
      add_table_row(rows, std::to_string(client), key, 1);
  }
  const Totals totals = test::totals_in(rows.plan(), leaf_messages(rows, 1)[0]);
  std::int64_t kept = 0;
  for (const auto& [key, total] : totals) {
    CHECK(total == Approx(0.4 * kClients).margin(5 * std::sqrt(0.24 * kClients)));
    kept += total;
  }
  CHECK(kept == 2 * kClients);
}

TEST_CASE("each client reaches the leaf of its id, whatever its rows",
          "[CLIENT-ROUTING][LEAF-REFUSAL]") {
  Query query = test::sum_query(0, 1);
  query.leaves = GENERATE(3U, 1100U);
  const QueryPlan plan(query, test::no_noise());
  ClientRows rows(plan);
  std::vector<std::uint64_t> expected(query.leaves);
  for (int number = 0; number < 2000; ++number) {
    const std::string client = std::to_string(number);
    add_table_row(rows, client, number % 2 == 0 ? "a" : "far too long", 1);
    ++expected.at(plan.leaf_of(client));
  }
  SeededRandom source(1);
  for (std::uint32_t index = 0; index < query.leaves; ++index) {
    Leaf leaf(plan, index, source);
    rows.feed(leaf, source, index);
    CHECK(test::state_in(plan, leaf.finish()[0]).inputs == expected[index]);
  }
}

}  // namespace sidehush
