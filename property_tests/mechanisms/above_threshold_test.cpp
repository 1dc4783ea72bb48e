#include <sidehush/mechanisms/above_threshold.hpp>
#include <sidehush/testing/privacy.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <limits>

#include "support/outcome_laws.hpp"

namespace sidehush {
namespace {

using Queries = std::vector<std::int64_t>;
using QueryPair = testing::Neighbours<Queries>;

/// Up to 8 queries from −4 to 4, and the same with each moved by `least` to `most`.
rc::Gen<QueryPair> moved_queries(std::int64_t least, std::int64_t most) {
  const auto query_and_move = rc::gen::pair(rc::gen::inRange<std::int64_t>(-4, 5),
                                            rc::gen::inRange<std::int64_t>(least, most + 1));
  return rc::gen::resize(rc::kNominalSize, rc::gen::exec([=] {
                           QueryPair pair;
                           for (int left = *rc::gen::inRange(1, 9); left > 0; --left) {
                             const auto [query, move] = *query_and_move;
                             pair.first.push_back(query);
                             pair.second.push_back(query + move);
                           }
                           return pair;
                         }));
}

/// The DP inequality on exact laws, as a RapidCheck property.
auto exactly_private(const ThresholdRule& rule, const rc::Gen<QueryPair>& pairs,
                     const Budget& claim) {
  return [=] {
    const auto [a, b] = *pairs;
    const std::int64_t threshold = *rc::gen::inRange(-2, 5);
    RC_ASSERT(test::laws_within(halting_law(rule, threshold, a), halting_law(rule, threshold, b),
                                claim.epsilon(),
                                std::max(claim.delta().get_d(), test::kLawResolution)));
  };
}

auto halting_time_of(const ThresholdPlan& plan) {
  return [plan](const Queries& queries, RandomSource& source) {
    return first_above(plan, 0, queries, source);
  };
}

TEST_CASE("textbook AboveThreshold is private for queries that move both ways", "[TEXTBOOK-DP]") {
  rc::prop("by exact laws",
           exactly_private(ThresholdPlan::textbook(1).rule(), moved_queries(-1, 1), {1, 0}));
  rc::prop("with a larger sensitivity",
           exactly_private(ThresholdPlan::textbook(4, 3).rule(), moved_queries(-3, 3), {4, 0}));
}

TEST_CASE("UDSAboveThreshold is private for queries that move one way", "[UDS-DP]") {
  const ThresholdRule rule = ThresholdPlan::uds(Unidirectional(), 1).rule();
  CHECK(rule.threshold_scale == 2);
  CHECK(rule.query_scale == 2);
  rc::prop("by exact laws", exactly_private(rule, moved_queries(0, 1), {1, 0}));
  rc::prop("with a larger sensitivity",
           exactly_private(ThresholdPlan::uds(Unidirectional(), 4, 3).rule(), moved_queries(0, 3),
                           {4, 0}));
}

TEST_CASE("the strict variant is private with either shift", "[STRICT-DP]") {
  const Budget budget(3, mpq_class(1, 100));
  for (const StrictShift shift : {StrictShift::kLeast, StrictShift::kPaper}) {
    const auto plan = ThresholdPlan::strict_uds(Unidirectional(), budget, 1, shift);
    rc::prop("by exact laws", exactly_private(plan.rule(), moved_queries(0, 1), budget));
  }
  const Budget usual(1, mpq_class(1, 10'000));
  CHECK(ThresholdPlan::strict_uds(Unidirectional(), usual).rule().shift == 23);
  CHECK(ThresholdPlan::strict_uds(Unidirectional(), usual, 1, StrictShift::kPaper).rule().shift ==
        42);
}

TEST_CASE("the same property rejects the known faults", "[TEXTBOOK-DP][UDS-DP][STRICT-DP]") {
  const auto rejected = [](const ThresholdRule& rule, std::int64_t least_move, double delta = 0) {
    return test::rapidcheck_rejects(
        exactly_private(rule, moved_queries(least_move, 1), {1, delta}));
  };
  const mpq_class no_noise(1, 1'000'000);
  CHECK(rejected({2, no_noise}, -1));
  CHECK(rejected({2, no_noise}, 0));
  CHECK(rejected({2, 2}, -1));                    // UDS scales for queries that move both ways
  CHECK(rejected({1, 1}, 0));                     // Halved noise
  CHECK(rejected({2, 2, 0, true}, 0, 1.0 / 64));  // A forced stop without the shift
}

TEST_CASE("an audit of real runs finds a violation only where the promise is false",
          "[TEXTBOOK-DP][UDS-DP][STRICT-DP][statistical]") {
  const testing::PrivacyOptions few{.pairs = 3};
  const Budget pure(1, 0);
  const auto uds = halting_time_of(ThresholdPlan::uds(Unidirectional(), 1));
  CHECK_THAT(halting_time_of(ThresholdPlan::textbook(1)),
             testing::is_private(pure, moved_queries(-1, 1), few));
  CHECK_THAT(uds, testing::is_private(pure, moved_queries(0, 1), few));

  const Budget strict(3, mpq_class(1, 100));
  CHECK_THAT(halting_time_of(ThresholdPlan::strict_uds(Unidirectional(), strict)),
             testing::is_private(strict, moved_queries(0, 1), few));

  const QueryPair both_ways{{0, 0, 0, 0, 1}, {1, 1, 1, 1, 0}};
  CHECK_THAT(
      uds, !testing::is_private(pure, rc::gen::just(both_ways), {.pairs = 1, .samples = 400'000}));
}

TEST_CASE("real runs follow the halting law", "[THRESHOLD-RULE][HALTING-LAW][statistical]") {
  const Queries queries{-9, -6, -3, -1, -4, 0, 3};
  SeededRandom source(1);
  for (const ThresholdPlan& plan :
       {ThresholdPlan::textbook(1), ThresholdPlan::uds(Unidirectional(), 1),
        ThresholdPlan::strict_uds(Unidirectional(), Budget(1, mpq_class(9, 10)))}) {
    const auto run = [&] { return first_above(plan, 0, queries, source).value_or(queries.size()); };
    CHECK(test::frequencies_fit(halting_law(plan.rule(), 0, queries), 50'000, run));
    CHECK_FALSE(test::frequencies_fit(halting_law(plan.rule(), 1, queries), 50'000, run));
  }
}

TEST_CASE("the strict variant never passes its threshold", "[STRICT-STOPS]") {
  rc::prop("whatever the noise", [](std::int64_t threshold, std::uint32_t excess,
                                    std::int64_t shift, std::int64_t gamma, std::int64_t nu) {
    const detail::ThresholdMachine machine({1, 1, shift, true}, threshold, gamma);
    RC_ASSERT(machine.halts(threshold, nu));
    RC_ASSERT(machine.halts(mpz_class(threshold) + excess, nu));
  });
}

TEST_CASE("a run halts on equality, once, and never wraps", "[THRESHOLD-RULE]") {
  const detail::ThresholdMachine machine({1, 1, 3, false}, 10, -2);
  CHECK(machine.halts(4, 1));
  CHECK_FALSE(machine.halts(4, 0));
  CHECK_FALSE(machine.halts(10, -6));

  constexpr std::int64_t kMost = std::numeric_limits<std::int64_t>::max();
  SeededRandom source(1);
  const ThresholdPlan plan = ThresholdPlan::textbook(1);
  for (int i = 0; i < 100; ++i) {
    CHECK(first_above(plan, 0, Queries{-kMost, kMost}, source) == 1);
  }
  AboveThreshold run(plan, 0, source);
  CHECK(run.halts_at(1000));
  CHECK(run.halted());
  CHECK_THROWS_AS(run.halts_at(0), std::logic_error);

  ScriptedTape empty("");
  CHECK_THROWS_AS(first_above(plan, 0, Queries{0}, empty), TapeExhausted);
  CHECK_THROWS_AS(ThresholdPlan::textbook(0), std::invalid_argument);
  CHECK_THROWS_AS(ThresholdPlan::uds(Unidirectional(), 1, 0), std::invalid_argument);
  CHECK_THROWS_AS(ThresholdPlan::strict_uds(Unidirectional(), {1, 0}), std::invalid_argument);
}

}  // namespace
}  // namespace sidehush
