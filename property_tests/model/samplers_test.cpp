// The samplers and their models, on the same bits: the same value, and as many bits read.

#include "model/picks.hpp"
#include "samplers/fast_tapes.hpp"
#include "samplers/fixed_time_tapes.hpp"

#include <sidehush/mechanisms/padding.hpp>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/reference.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <algorithm>
#include <functional>

namespace sidehush::test {
namespace {

using Draw = std::function<mpz_class(RandomSource&)>;

/// The value and the number of bits read, or nothing if the tape runs out.
Integers on_tape(const std::vector<bool>& bits, const Draw& draw) {
  ScriptedTape tape(bits);
  try {
    const mpz_class value = draw(tape);
    return {value, tape.bits_read()};
  } catch (const TapeExhausted&) {
    return {};
  }
}

Integers model_on_tape(std::string_view name, const Integers& parameters,
                       const std::vector<bool>& bits) {
  return model(name, {parameters, integers(std::vector<int>(bits.begin(), bits.end()))});
}

void check_reference(std::string_view name, const Integers& parameters, const Draw& draw) {
  const std::vector<bool> bits = pick_bits(pick_below(10) == 0 ? pick_below(20) : 2000);
  RC_ASSERT(on_tape(bits, draw) == model_on_tape(name, parameters, bits));
}

mpq_class pick_reference_scale() {
  return pick_below(4) == 0 ? pick_scale() : pick_fraction(12, 6);
}

/// The first `width` bits of a uniform number on `threshold`, or one step to either side of it.
mpz_class pick_near(const Enclosure& threshold, unsigned long width) {
  const mpz_class near = scaled_floor(threshold, width) + pick_between(-1, 2);
  return std::clamp<mpz_class>(near, 0, two_to(width) - 1);
}

/// Random bits would hardly ever tie, so half of the parts are steered to a threshold.
std::vector<bool> pick_fast_tape(const FastParts& parts) {
  TapeBits tape;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    const unsigned long width = 15 + 112 * pick_below(4);
    if (pick_below(2) == 0) {
      const long j = pick_below(2) == 0 ? pick_between(0, 4) : pick_between(0, 128);
      tape.add(FastParts::part_tape(pick_near(parts.survival(part, j), width), width,
                                    pick_below(2) == 0));
    } else {
      tape.add(pick_below(1U << 16U), 16);
    }
  }
  return tape.add({pick_bits(1000)}).bits;
}

/// The L of FIXED-TIME-EXACT.
std::size_t fixed_time_digits(const mpq_class& scale) { return CoinTape(scale, 0).digits(); }

/// In most tapes one part is steered to its first threshold.
std::vector<bool> pick_fixed_time_tape(const mpq_class& scale, const SymmetricLaw& law) {
  const std::size_t digits = fixed_time_digits(scale);
  const std::size_t part = pick_below(2) == 0 ? pick_below(2) : pick_below(digits + 2);
  const auto threshold = [&] {
    if (part == 0) return 2 * law.tail(1);
    const Enclosure power = exp_minus(two_to(digits + 1 - part) / scale);
    return part == 1 ? power : power / (1 + power);
  };
  const unsigned long later_bits = 112 * pick_below(3);
  const mpz_class uniform = pick_near(threshold(), 127 + later_bits);
  TapeBits tape{pick_bits(128 * part)};
  tape.add(uniform >> later_bits, 127).add({pick_bits(1 + 128 * (digits + 1 - part))});
  tape.add(uniform, later_bits).add({pick_bits(500)});
  return pick_below(4) == 0 ? pick_bits(tape.bits.size()) : tape.bits;
}

void check_fixed_time(std::string_view name, const mpq_class& scale, const Integers& more,
                      const SymmetricLaw& law, const FixedTimeLaplace& sampler) {
  Integers parameters{scale.get_num(), scale.get_den(), fixed_time_digits(scale)};
  parameters.insert(parameters.end(), more.begin(), more.end());
  const std::vector<bool> bits = pick_fixed_time_tape(scale, law);
  const Integers drawn = on_tape(bits, [&](auto& tape) { return sampler.draw_big(tape); });
  RC_ASSERT(!drawn.empty());
  RC_ASSERT(drawn == model_on_tape(name, parameters, bits));
}

/// The model's noise under the law, and at the scale Δ/ε, that the padding's theorem names.
mpz_class model_padding_noise(const PaddingPlan& plan, const mpq_class& scale,
                              const std::vector<bool>& bits) {
  Integers parameters{scale.get_num(), scale.get_den(), fixed_time_digits(scale)};
  std::string_view name = "fixed_time_discrete";
  if (plan.law() == PaddingLaw::kTff) name = "fixed_time_rounded";
  if (plan.law() == PaddingLaw::kTruncated) {
    name = "fixed_time_truncated";
    parameters.push_back(plan.shift());
  }
  return model_on_tape(name, parameters, bits).at(0);
}

}  // namespace

TEST_CASE("the reference coins agree with their models",
          "[SAMPLER-UNIFORM][SAMPLER-BERNOULLI][SAMPLER-BERNOULLI-EXP][model]") {
  rc::prop("uniform", [] {
    const mpz_class count = two_to(pick_below(2) * pick_below(130)) + pick_below(9);
    check_reference("uniform", {count}, [&](auto& tape) { return sample_uniform(tape, count); });
  });
  rc::prop("Bernoulli", [] {
    const long denominator = pick_between(1, 9);
    const mpq_class p = mpq_class(pick_between(0, denominator + 1)) / denominator;
    check_reference("bernoulli", {p.get_num(), p.get_den()},
                    [&](auto& tape) { return sample_bernoulli(tape, p) ? 1 : 0; });
  });
  rc::prop("Bernoulli of exp", [] {
    const mpq_class gamma = mpq_class(pick_between(0, 9)) / pick_between(1, 6);
    check_reference("bernoulli_exp", {gamma.get_num(), gamma.get_den()},
                    [&](auto& tape) { return sample_bernoulli_exp(tape, gamma) ? 1 : 0; });
  });
}

TEST_CASE("the reference samplers agree with their models",
          "[SAMPLER-GEOMETRIC][SAMPLER-EXACT][SAMPLER-TRUNCATED][SAMPLER-ROUNDED][model]") {
  rc::prop("at any scale", [] {
    const mpq_class b = pick_reference_scale();
    const mpz_class bound = pick_magnitude(b / 10) - 1;
    const Integers fraction{b.get_num(), b.get_den()};
    check_reference("geometric", fraction, [&](auto& tape) { return sample_geometric(tape, b); });
    check_reference("discrete_laplace", fraction,
                    [&](auto& tape) { return sample_discrete_laplace(tape, b); });
    check_reference("truncated_laplace", {b.get_num(), b.get_den(), bound},
                    [&](auto& tape) { return sample_truncated_laplace(tape, b, bound); });
    check_reference("rounded_laplace", fraction,
                    [&](auto& tape) { return sample_rounded_laplace(tape, b); });
  });
}

TEST_CASE("the fast sampler agrees with its model", "[FAST-SAMPLER-EXACT][SAMPLER-PARTS][model]") {
  rc::prop("on and beside its thresholds", [] {
    const mpq_class b = pick_below(2) == 0 ? pick_scale() : pick_fraction(300, 20);
    const FastParts parts(b);
    const FastLaplace sampler(b);
    const std::vector<bool> bits = pick_fast_tape(parts);
    const Integers expected =
        model_on_tape("fast_laplace", {b.get_num(), b.get_den(), parts.size() - 1}, bits);
    RC_ASSERT(!expected.empty());
    RC_ASSERT(on_tape(bits, [&](auto& tape) { return sampler.draw_big(tape); }) == expected);

    // A batch of one value reads its bits in the same order.
    const auto batch_of_one = [&](auto& tape) {
      std::array<std::int64_t, 1> noise{};
      sampler.fill(tape, noise);
      return noise[0];
    };
    if (b < two_to(50)) RC_ASSERT(on_tape(bits, batch_of_one) == expected);
  });
}

TEST_CASE("the fixed-time sampler agrees with its model", "[FIXED-TIME-EXACT][model]") {
  const auto pick_table_scale = [] {
    return pick_below(8) == 0 ? pick_scale() : pick_fraction(40, 10);
  };
  rc::prop("discrete", [&] {
    const mpq_class b = pick_table_scale();
    check_fixed_time("fixed_time_discrete", b, {}, discrete_law(b), FixedTimeLaplace(b));
  });
  rc::prop("truncated", [&] {
    const mpq_class b = pick_table_scale();
    const mpz_class bound = pick_magnitude(b / 5) - 1;
    check_fixed_time("fixed_time_truncated", b, {bound}, truncated_law(b, bound),
                     FixedTimeLaplace::truncated(b, bound));
  });
  rc::prop("rounded", [&] {
    const mpq_class b = pick_table_scale();
    check_fixed_time("fixed_time_rounded", b, {}, rounded_law(b), FixedTimeLaplace::rounded(b));
  });
}

TEST_CASE("padding agrees with its model",
          "[PAD-NEVER-SHORTENS][PAD-DP-TRUNCATED][PAD-DP-CLAMPED][PAD-DP-SIMPLE][model]") {
  rc::prop("for any noise", [] {
    const Integers given{pick_magnitude(pick_scale()), pick_below(20), pick_between(-30, 30)};
    RC_ASSERT(Integers{padded_length(given[0], given[1], given[2])} ==
              model("padded_length", {given}));
  });
  rc::prop("from the bits up, with a delta so large that the clamp is used", [] {
    const auto law = static_cast<PaddingLaw>(pick_below(4));
    const Budget budget = pick_budget(0, 2);
    const long sensitivity = pick_between(1, 10);
    const PaddingPlan plan(law, budget, sensitivity);
    const Padder padder(plan);
    const mpq_class scale = sensitivity / budget.epsilon();
    for (int message = 0; message < 3; ++message) {
      const std::vector<bool> bits = pick_bits(128 * (fixed_time_digits(scale) + 2));
      const mpz_class noise = model_padding_noise(plan, scale, bits);
      ScriptedTape tape(bits);
      const Integers padding{padder.draw(tape)};
      RC_ASSERT(padding == model("padded_length", {{0, plan.shift(), noise}}));
    }
  });
}

}  // namespace sidehush::test
