#pragma once

#include <sidehush/samplers/random_source.hpp>

#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

namespace sidehush::detail {

/// Exactly uniform on 0 … last, for last ≥ 1. This is `sample_uniform` without big integers.
[[nodiscard]] inline std::uint64_t uniform_up_to(std::uint64_t last, RandomSource& source) {
  const std::uint64_t mask = ~std::uint64_t{0} >> std::countl_zero(last);
  std::uint64_t value = 0;
  do {
    source.fill({reinterpret_cast<std::uint8_t*>(&value), sizeof value});
    value &= mask;
  } while (value > last);
  return value;
}

/// Cuts `items` down to `count`, with every subset equally likely. A shorter list stays as it is.
/// Spec: CLIENT-BOUNDING
template <typename Item>
void keep_random_subset(std::vector<Item>& items, std::size_t count, RandomSource& source) {
  if (items.size() <= count) return;
  for (std::size_t kept = 0; kept < count; ++kept) {
    std::swap(items[kept], items[kept + uniform_up_to(items.size() - kept - 1, source)]);
  }
  items.resize(count);
}

}  // namespace sidehush::detail
