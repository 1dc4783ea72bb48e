#pragma once

#include <sidehush/samplers/random_source.hpp>

#include <gmpxx.h>

#include <cstdint>
#include <span>

namespace sidehush {

/// The most steps from `low` to `high` that `private_quantile` takes.
inline constexpr std::int64_t kMostQuantileSteps = 10'000'000;

/// An integer from `low` to `high` near the q-quantile of `values`, which count as clamped to that
/// range. It is ε-DP when one value is replaced, added or removed.
/// Throws std::invalid_argument unless 0 ≤ q ≤ 1, ε > 0 and 0 ≤ high − low ≤ kMostQuantileSteps.
/// Spec: QUANTILE-DP, RANK-UNIDIRECTIONAL
[[nodiscard]] std::int64_t private_quantile(std::span<const std::int64_t> values,
                                            const mpq_class& q, std::int64_t low, std::int64_t high,
                                            const mpq_class& epsilon, RandomSource& source);

}  // namespace sidehush
