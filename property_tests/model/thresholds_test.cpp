// The AboveThreshold family and its applications against their models. The model's noise comes from
// a twin of the C++ run's source, at the scales that the theorems ask for.

#include "model/picks.hpp"

#include <sidehush/mechanisms/above_threshold.hpp>
#include <sidehush/mechanisms/detail/queries.hpp>
#include <sidehush/mechanisms/load_estimate.hpp>
#include <sidehush/mechanisms/quantile.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <algorithm>

namespace sidehush::test {
namespace {

Integers threshold_tape(std::uint64_t seed, const mpq_class& threshold_scale,
                        const mpq_class& query_scale, std::size_t queries) {
  SeededRandom twin(seed);
  Integers tape{FastLaplace(threshold_scale).draw_big(twin)};
  const FastLaplace sampler(query_scale);
  while (tape.size() <= queries) tape.push_back(sampler.draw_big(twin));
  return tape;
}

/// One bit for each query answered.
Integers answer_bits(std::optional<std::size_t> halt, std::size_t queries) {
  Integers bits(halt ? *halt + 1 : queries);
  if (halt) bits.back() = 1;
  return bits;
}

void check_run(const ThresholdPlan& plan, const mpq_class& threshold_scale,
               const mpq_class& query_scale, const std::optional<mpz_class>& shift) {
  const long threshold = pick_between(-5, 50);
  const long near = threshold - shift.value_or(0).get_si();
  const auto queries = pick_values(pick_below(12), near - 12, near + 2);
  const std::uint64_t seed = pick_seed();
  const Integers tape = threshold_tape(seed, threshold_scale, query_scale, queries.size());
  SeededRandom source(seed);
  const Integers bits = answer_bits(first_above(plan, threshold, queries, source), queries.size());
  if (shift) {
    RC_ASSERT(bits ==
              model("strict_above_threshold", {{threshold, *shift}, integers(queries), tape}));
  } else {
    RC_ASSERT(bits == model("above_threshold", {{threshold}, integers(queries), tape}));
  }
}

}  // namespace

TEST_CASE("the threshold machine agrees with its model", "[THRESHOLD-RULE][STRICT-STOPS][model]") {
  rc::prop("on noise that is often on the edge, or forces a stop", [] {
    const bool strict = pick_below(2) == 0;
    const ThresholdRule rule{1, 1, strict ? pick_below(3) : 0, strict};
    const long threshold = pick_between(-3, 3);
    const Integers queries = integers(pick_values(pick_below(12), threshold - 4, threshold + 2));
    const Integers tape = integers(pick_values(queries.size() + 1, -6, 3));
    const detail::ThresholdMachine machine(rule, threshold, tape[0]);
    std::optional<std::size_t> halt;
    for (std::size_t i = 0; i < queries.size() && !halt; ++i) {
      if (machine.halts(queries[i], tape[i + 1])) halt = i;
    }
    const Integers expected =
        strict ? model("strict_above_threshold", {{threshold, rule.shift}, queries, tape})
               : model("above_threshold", {{threshold}, queries, tape});
    RC_ASSERT(answer_bits(halt, queries.size()) == expected);
  });
}

TEST_CASE("calibrated runs agree with their models", "[TEXTBOOK-DP][UDS-DP][STRICT-DP][model]") {
  rc::prop("with the theorems' scales", [] {
    const Budget budget = pick_budget(0, 4);
    const std::uint64_t sensitivity = 1 + pick_below(3);
    const mpq_class b = 2 * sensitivity / budget.epsilon();
    check_run(ThresholdPlan::textbook(budget.epsilon(), sensitivity), b, 2 * b, {});
    check_run(ThresholdPlan::uds(Unidirectional(), budget.epsilon(), sensitivity), b, b, {});
    const auto strict = ThresholdPlan::strict_uds(Unidirectional(), budget, sensitivity);
    check_run(strict, b, b, strict.rule().shift);
  });
}

TEST_CASE("load estimation agrees with its model", "[LOAD-UNIDIRECTIONAL][model]") {
  rc::prop("the loads, and the run on them", [] {
    const auto picked = pick_values(pick_below(30), 0, 20);
    const std::vector<std::uint64_t> keys(picked.begin(), picked.end());
    const Integers loads = model("loads", {integers(keys)});
    RC_ASSERT(integers(detail::load_queries(keys)) == loads);

    const Budget budget = pick_budget(1, 4);
    const mpq_class b = 2 / budget.epsilon();
    const mpz_class shift = ThresholdPlan::strict_uds(Unidirectional(), budget).rule().shift;
    const long capacity = pick_between(1, 20);
    const std::uint64_t seed = pick_seed();
    const Integers tape = threshold_tape(seed, b, b, keys.size());
    SeededRandom source(seed);
    const auto halt = first_near_capacity(keys, capacity, budget, source);
    RC_ASSERT(answer_bits(halt, keys.size()) ==
              model("strict_above_threshold", {{capacity, shift}, loads, tape}));
  });
}

TEST_CASE("the quantile agrees with its model", "[RANK-UNIDIRECTIONAL][QUANTILE-DP][model]") {
  rc::prop("the ranks, and the run on them", [] {
    const auto values = pick_values(pick_below(30), -10, 10);
    const long low = pick_between(-12, 0);
    const long high = low + pick_between(0, 24);
    Integers cuts;
    for (long cut = low; cut < high; ++cut) cuts.emplace_back(cut);
    const Integers ranks = model("ranks", {cuts, integers(values)});
    RC_ASSERT(integers(detail::rank_queries(values, low, high)) == ranks);

    const long tenths = pick_between(0, 11);
    const long target = std::max(1L, (tenths * std::ssize(values) + 9) / 10);
    const mpq_class epsilon = pick_fraction(20, 10);
    const std::uint64_t seed = pick_seed();
    const Integers tape = threshold_tape(seed, 2 / epsilon, 2 / epsilon, cuts.size());
    const Integers bits = model("above_threshold", {{target}, ranks, tape});
    SeededRandom source(seed);
    const std::int64_t released =
        private_quantile(values, mpq_class(tenths) / 10, low, high, epsilon, source);
    RC_ASSERT(released == low + std::count(bits.begin(), bits.end(), 0));
  });
}

}  // namespace sidehush::test
