// Each plan meets its theorem's hypotheses, and would not with a smaller shift. These are
// statements about real numbers, which are not extracted: the closed forms are copied from
// claims/Theorems.v.

#include "model/picks.hpp"
#include "samplers/laws.hpp"

#include <sidehush/containers/private_map.hpp>
#include <sidehush/mechanisms/above_threshold.hpp>
#include <sidehush/mechanisms/padding.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <functional>

namespace sidehush::test {
namespace {

Enclosure decay(const mpq_class& b, const mpz_class& k) { return exp_minus(k / b); }

Enclosure laplace_low_end(const mpq_class& b, const mpz_class& shift, const mpz_class& width) {
  RC_ASSERT(width <= mpz_class(shift + 1));
  return decay(b, shift + 1 - width) / (1 + decay(b, 1));
}

Enclosure truncated_low_end(const mpq_class& b, const mpz_class& shift, const mpz_class& width) {
  RC_ASSERT(width <= mpz_class(shift + 1));
  const Enclosure far = decay(b, shift + 1);
  return (decay(b, shift + 1 - width) - far) / (1 + decay(b, 1) - 2 * far);
}

Enclosure gap_tail(const mpq_class& b, const mpz_class& gap) {
  RC_ASSERT(gap >= 0);
  const Enclosure r = decay(b, 1);
  return decay(b, gap) * (1 + r + 2 * r * r + gap * (1 - r * r)) / ((1 + r) * (1 + r) * (1 + r));
}

/// δ/(1 + e^ε).
Enclosure close_enough(const Budget& budget) {
  return budget.delta() / (1 + exp_minus(-budget.epsilon()));
}

void check_least(const mpz_class& shift, const Enclosure& allowed,
                 const std::function<Enclosure(const mpz_class&)>& probability) {
  RC_ASSERT(at_most(probability(shift), allowed).value());
  RC_ASSERT(!at_most(probability(shift - 1), allowed).value());
}

void check_resize_plan(const ResizePlan& plan, const Budget& budget) {
  const mpq_class b = 2 * plan.step() / budget.epsilon();
  RC_ASSERT(plan.scale() == b);
  check_least(plan.shift(), close_enough(budget) / 64,
              [&](const auto& shift) { return gap_tail(b, shift - plan.step() + 2); });
}

}  // namespace

TEST_CASE("a padding plan meets its theorem's hypotheses",
          "[PAD-DP-TRUNCATED][PAD-DP-CLAMPED][PAD-DP-SIMPLE][PAD-LEAST-SHIFT]") {
  rc::prop("with the least shift", [] {
    const Budget budget = pick_budget(0, 60);
    const mpz_class sensitivity = 1 + pick_below(std::uint64_t{1} << pick_below(20));
    const mpq_class b = sensitivity / budget.epsilon();
    const Enclosure delta = exp_minus(0) * budget.delta();
    const PaddingPlan plan(static_cast<PaddingLaw>(pick_below(3)), budget, sensitivity);
    RC_ASSERT(plan.scale() == b);
    if (plan.law() == PaddingLaw::kTruncated) {
      check_least(plan.shift(), delta,
                  [&](const auto& shift) { return truncated_low_end(b, shift, sensitivity); });
    } else if (plan.law() == PaddingLaw::kClamped) {
      check_least(plan.shift(), delta,
                  [&](const auto& shift) { return laplace_low_end(b, shift, sensitivity); });
    } else {
      check_least(plan.shift(), close_enough(budget),
                  [&](const auto& shift) { return laplace_low_end(b, shift, 0); });
    }
  });
}

TEST_CASE("a strict plan meets its theorem's hypotheses", "[STRICT-DP][STRICT-SHIFT]") {
  rc::prop("with either shift", [] {
    const Budget budget = pick_budget(0, 60);
    const std::uint64_t sensitivity = 1 + pick_below(40);
    const mpq_class b = 2 * sensitivity / budget.epsilon();
    const auto shift_by = [&](StrictShift choice) {
      return ThresholdPlan::strict_uds(Unidirectional(), budget, sensitivity, choice).rule().shift;
    };
    check_least(shift_by(StrictShift::kLeast), close_enough(budget),
                [&](const auto& shift) { return gap_tail(b, shift + 1); });
    const mpz_class paper = shift_by(StrictShift::kPaper);
    RC_ASSERT(at_most(gap_tail(b, paper + 1), close_enough(budget)).value());
    check_least(paper / 2, close_enough(budget) / 2,
                [&](const auto& q) { return laplace_low_end(b, q, 0); });
  });
}

TEST_CASE("a map's two plans meet the theorem's hypotheses",
          "[RESIZE-DP][RESIZE-SHIFT][MAP-PLAN]") {
  rc::prop("on shares that add up to the budget", [] {
    const Budget budget = pick_budget(0, 60);
    const mpq_class share = mpq_class(pick_between(1, 10)) / 10;
    const PrivateMap<std::string, std::uint16_t>::Plan plan(
        budget,
        {.max_keys = 1 + pick_below(4), .max_key_bytes = 1 + pick_below(8), .arena_share = share});
    check_resize_plan(*plan.arena(), {share * budget.epsilon(), share * budget.delta()});
    check_resize_plan(plan.table(), {(1 - share) * budget.epsilon(), (1 - share) * budget.delta()});
  });
}

TEST_CASE("the shifts in claims/Examples.v are those of the calibration",
          "[PAD-LEAST-SHIFT][STRICT-SHIFT][RESIZE-SHIFT]") {
  const Budget budget(1, mpq_class(1, 10'000));
  CHECK(PaddingPlan(PaddingLaw::kClampedSimple, budget, 1).shift() == 10);
  CHECK(PaddingPlan(PaddingLaw::kClamped, budget, 1).shift() == 9);
  CHECK(PaddingPlan(PaddingLaw::kTruncated, budget, 1).shift() == 9);
  CHECK(ThresholdPlan::strict_uds(Unidirectional(), budget).rule().shift == 23);
  CHECK(ResizePlan(budget, 1).shift() == 32);
}

}  // namespace sidehush::test
