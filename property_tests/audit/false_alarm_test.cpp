// Mechanisms whose privacy curve is known exactly, audited at a claim that lies on it.

#include <catch2/catch.hpp>
#include <sidehush/audit/audit.hpp>
#include <sidehush/audit/detail/sampled.hpp>

#include <algorithm>
#include <iostream>

#include "audit/logs.hpp"

namespace sidehush::test_logs {
namespace {

/// Randomised response at ε = 1 tells the truth with this probability.
double truthful() { return 1 / (1 + std::exp(-1.0)); }

std::int64_t respond(int input, Dice& dice) { return dice.chance(truthful()) ? input : 1 - input; }

/// The curve of randomised response that gives the input away with probability `leak`.
double response_curve(double delta, double leak) {
  const double rest = (delta - leak) / (1 - leak);
  return rest < 0 ? HUGE_VAL : std::log(std::max(1.0, (truthful() - rest) / (1 - truthful())));
}

struct AtTheLimit {
  std::string kind;
  Mechanism mechanism;
  std::function<double(double delta)> curve = [](double at) { return response_curve(at, 0); };
  mpq_class delta = 0;
  int inputs = 2;
};

std::vector<AtTheLimit> mechanisms_at_the_limit() {
  using Row = std::vector<Cell>;
  const auto whole = [](int input, Dice& dice) { return Row{input + dice.discrete_laplace(1)}; };
  return {
      {.kind = "whole numbers", .mechanism = whole},
      {.kind = "reals",
       .mechanism = [](int input, Dice& dice) { return Row{coarse(input + dice.laplace(1))}; },
       .curve = [](double delta) { return std::max(0.0, 1 + 2 * std::log(1 - delta)); }},
      {.kind = "2 labels",
       .mechanism = [](int input, Dice& dice) { return Row{label_number(respond(input, dice))}; }},
      {.kind = "400 labels",
       .mechanism =
           [](int input, Dice& dice) {
             const std::int64_t answer = respond(input, dice);
             return Row{label_number(2 * dice.below(200) + answer)};
           }},
      {.kind = "vectors with empty cells",
       .mechanism =
           [](int input, Dice& dice) {
             return Row{coarse(dice.normal()), input + dice.discrete_laplace(1),
                        dice.chance(0.5) ? Cell() : Cell(label_number(dice.below(3)))};
           }},
      {.kind = "delta = 0.05",
       .mechanism =
           [](int input, Dice& dice) {
             return Row{dice.chance(0.05) ? 2 + input : respond(input, dice)};
           },
       .curve = [](double delta) { return response_curve(delta, 0.05); },
       .delta = mpq_class(1, 20)},
      {.kind = "5 pairs", .mechanism = whole, .inputs = 6},
  };
}

struct Alarms {
  int violations = 0;
  /// Logs in which any point of the curve was above the truth.
  int curves = 0;
};

Alarms count_alarms(const AtTheLimit& limit, int logs, int rows, double confidence) {
  AuditOptions options{.confidence = confidence};
  for (int input = 1; input < limit.inputs; ++input) {
    options.pairs.push_back({std::to_string(input - 1), std::to_string(input)});
  }
  Alarms alarms;
  for (int seed = 0; seed < logs; ++seed) {
    const AuditResult result =
        audit(log_of(limit.mechanism, rows, static_cast<std::uint64_t>(seed), limit.inputs),
              Budget(1, limit.delta), options);
    const bool above = std::ranges::any_of(result.curve, [&](const CurvePoint& point) {
      return point.epsilon > limit.curve(point.delta);
    });
    alarms.violations += result.violation ? 1 : 0;
    alarms.curves += above ? 1 : 0;
  }
  return alarms;
}

TEST_CASE("false alarms stay under the stated level", "[AUDIT-CONFIDENCE][statistical]") {
  // At the stated 10%, more than 15 alarms in 50 logs have probability 2e-5.
  for (const AtTheLimit& limit : mechanisms_at_the_limit()) {
    INFO(limit.kind);
    const Alarms alarms = count_alarms(limit, 50, 1000, 0.9);
    CHECK(alarms.curves <= 15);
    CHECK(alarms.violations <= alarms.curves);
  }
}

TEST_CASE("measure the false-alarm rate for the manual", "[.false-alarms]") {
  constexpr int kLogs = 1000;
  for (const AtTheLimit& limit : mechanisms_at_the_limit()) {
    for (const double confidence : {0.95, 0.5}) {
      const Alarms alarms = count_alarms(limit, kLogs, 4000, confidence);
      std::cout << limit.kind << ", confidence " << confidence << ": " << alarms.violations
                << " violations and " << alarms.curves << " curves too high in " << kLogs
                << " logs\n";
      CHECK(alarms.curves <= (1 - confidence) * kLogs);
    }
  }
}

TEST_CASE("the streaming audit is right as often as stated, and close",
          "[AUDIT-SAMPLED][statistical]") {
  const detail::SampleSource source{
      .columns = {"x"},
      .inputs = {"0", "1", "2"},
      .pairs = {{0, 1}, {1, 2}},
      .draw = [](std::size_t input, RandomSource& random, std::span<double> cells) {
        std::uint64_t seed = 0;
        random.fill({reinterpret_cast<std::uint8_t*>(&seed), sizeof seed});
        Dice dice(seed);
        for (double& cell : cells) {
          cell = static_cast<double>(input) + static_cast<double>(dice.discrete_laplace(1));
        }
      }};
  int violations = 0;
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    const AuditResult result = detail::audit_sampled(
        source, Budget(1, 0), {.samples = 3001, .confidence = 0.9, .seed = seed});
    violations += result.violation ? 1 : 0;
    CHECK(result.epsilon_lower_bound > 0.6);
  }
  CHECK(violations <= 15);
}

}  // namespace
}  // namespace sidehush::test_logs
