#pragma once

#include <cstdint>

#include <sidehush/audit/audit.hpp>

namespace sidehush::detail {

/// Limits on a probability, from `hits` in `rows` independent trials. Each is on the wrong side
/// with probability at most `risk`.
/// Spec: AUDIT-LIMITS
[[nodiscard]] double lower_limit(std::uint64_t hits, std::uint64_t rows, double risk);
[[nodiscard]] double upper_limit(std::uint64_t hits, std::uint64_t rows, double risk);

/// The least ε ≥ 0 with likelier ≤ e^ε · rarer + δ, rounded down. `rarer` is positive.
/// Spec: AUDIT-BOUND
[[nodiscard]] double loss_bound(double likelier, double rarer, double delta);

/// One event's test: `rows` runs of each input, and limits at `risk` each.
struct TestDesign {
  std::uint64_t rows = 0;
  double risk = 0;
  double epsilon = 0;
  double delta = 0;
};

/// The violations from which on `test` fails to flag with probability at most `miss`.
/// Spec: AUDIT-BLIND-SPOT
[[nodiscard]] BlindSpot blind_spot_of(const TestDesign& test, double miss);

}  // namespace sidehush::detail
