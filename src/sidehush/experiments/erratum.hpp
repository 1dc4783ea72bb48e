#pragma once

#include <cstdint>
#include <vector>

namespace sidehush {

/// What the moments of the first `resizes` resizes reveal about the erratum's pair of streams, at a
/// claimed ε = 1 and δ = 1e-4, from a capacity of 1024. Bounds are rounded outwards.
struct ErratumRow {
  unsigned resizes = 0;
  double published_delta_at_least = 0;    ///< At ε = 1.
  double published_epsilon_at_least = 0;  ///< At δ = 1e-4, in hundredths.
  double rebased_delta_at_most = 0;       ///< At ε = 1.
  std::uint64_t capacity = 0;             ///< Just before the last of those resizes.
  double published_spare_slots = 0;       ///< The mean of capacity − load then.
  double rebased_spare_slots = 0;
};

/// Computed with interval arithmetic from the exact law of one epoch. Nothing is sampled.
/// Spec: PUBLISHED-NOT-DP
[[nodiscard]] std::vector<ErratumRow> erratum_table();

}  // namespace sidehush
