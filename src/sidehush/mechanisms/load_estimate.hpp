#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace sidehush {

/// The index of a key at which the number of distinct keys so far is near `capacity`, and never
/// later than the key at which it gets there. Nothing, if the stream ends first. The result is
/// (ε, δ)-DP when one key is replaced; the memory used to compute it is not.
/// Throws std::invalid_argument unless δ > 0.
/// Spec: LOAD-UNIDIRECTIONAL, STRICT-STOPS, STRICT-DP
[[nodiscard]] std::optional<std::size_t> first_near_capacity(std::span<const std::uint64_t> keys,
                                                             std::int64_t capacity,
                                                             const Budget& budget,
                                                             RandomSource& source);

}  // namespace sidehush
