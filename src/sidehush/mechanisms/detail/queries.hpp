#pragma once

// The queries of the paper's two applications, without noise.

#include <gmpxx.h>

#include <cstdint>
#include <span>
#include <vector>

namespace sidehush::detail {

/// For v = low, …, high − 1: how many values are at most v.
/// Spec: RANK-UNIDIRECTIONAL
[[nodiscard]] std::vector<std::int64_t> rank_queries(std::span<const std::int64_t> values,
                                                     std::int64_t low, std::int64_t high);

/// The rank of the q-quantile among `size` values: ⌈q·size⌉, and at least 1.
/// Spec: QUANTILE-DP
[[nodiscard]] std::int64_t quantile_rank(const mpq_class& q, std::size_t size);

/// For each key: how many distinct keys there are up to and including it.
/// Spec: LOAD-UNIDIRECTIONAL
[[nodiscard]] std::vector<std::int64_t> load_queries(std::span<const std::uint64_t> keys);

}  // namespace sidehush::detail
