#pragma once

#include <sidehush/aggregation/query.hpp>

#include <algorithm>
#include <cstdint>
#include <optional>

namespace sidehush::detail {

/// A sum's bounds in fixed point. Each is below 2^62 in magnitude.
struct SumBounds {
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::optional<std::int64_t> l1;

  /// The most that one client adds to one group, in magnitude.
  [[nodiscard]] std::int64_t magnitude() const {
    const std::int64_t clamped = std::max(-low, high);
    return std::min(clamped, l1.value_or(clamped));
  }
};

/// 10^decimals.
[[nodiscard]] mpz_class units_in_one(unsigned decimals);

/// Throws std::invalid_argument unless the bounds are in order and exact in fixed point.
[[nodiscard]] SumBounds fixed_point_bounds(const SumColumn& sum);

/// The most that replacing one client moves a sum, added over the groups. A client adds to at
/// most `max_groups` of them, out of `all_groups` if there is a domain.
/// Spec: RELEASE-SENSITIVITY
[[nodiscard]] mpz_class sum_sensitivity(const SumBounds& bounds, std::uint64_t max_groups,
                                        std::optional<std::uint64_t> all_groups);

}  // namespace sidehush::detail
