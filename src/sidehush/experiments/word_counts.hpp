#pragma once

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace sidehush {

/// Counts values near `centre` in an array, and the others in a hash table. A narrow `Counter`
/// keeps the array in the cache; one that wraps carries into the hash table.
template <typename Counter>
class WordCounts {
 public:
  /// For |centre| < 2^62.
  explicit WordCounts(std::int64_t centre) : first_near_(centre - std::int64_t{kNear / 2}) {}

  void add(std::span<const std::int64_t> values) {
    const auto first_near = static_cast<std::uint64_t>(first_near_);
    Counter* const near = near_.data();
    const std::size_t count = values.size();
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint64_t slot = static_cast<std::uint64_t>(values[i]) - first_near;
      if (slot >= kNear) [[unlikely]] {
        add_far(values[i], 1);
      } else if (++near[slot] == 0) [[unlikely]] {
        add_far(values[i], kCarry);
      }
    }
  }

  /// Each value that was added, with its count, in ascending order.
  [[nodiscard]] std::vector<std::pair<std::int64_t, std::uint64_t>> sorted() && {
    for (std::size_t slot = 0; slot < kNear; ++slot) {
      if (near_[slot] > 0) add_far(first_near_ + static_cast<std::int64_t>(slot), near_[slot]);
    }
    std::vector<std::pair<std::int64_t, std::uint64_t>> counts(far_.begin(), far_.end());
    std::ranges::sort(counts);
    return counts;
  }

 private:
  static constexpr std::size_t kNear = 1 << 16;
  static constexpr std::uint64_t kCarry = std::uint64_t{std::numeric_limits<Counter>::max()} + 1;

  [[gnu::noinline]] void add_far(std::int64_t value, std::uint64_t times) { far_[value] += times; }

  std::int64_t first_near_;
  std::vector<Counter> near_ = std::vector<Counter>(kNear);
  absl::flat_hash_map<std::int64_t, std::uint64_t> far_;
};

}  // namespace sidehush
