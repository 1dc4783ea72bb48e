#pragma once

#include <sidehush/wire/detail/envelope.hpp>

#include <compare>
#include <cstdint>
#include <string_view>

namespace sidehush::detail {

__extension__ using Int128 = __int128;

/// Which of `count` equal ranges of the 64-bit numbers holds `hash`.
[[nodiscard]] inline std::uint32_t range_of(std::uint64_t hash, std::uint32_t count) {
  return static_cast<std::uint32_t>((Int128{hash} * count) >> 64);
}

/// Messages list their groups in this order. It depends on the keys alone, puts each part's groups
/// side by side, and lets a root merge without a table.
/// Spec: MESSAGE-ORDER
struct OrderedKey {
  std::uint64_t hash = 0;
  std::string_view packed;

  OrderedKey() = default;
  explicit OrderedKey(std::string_view key) : hash(public_hash(key)), packed(key) {}

  [[nodiscard]] std::uint32_t part(std::uint32_t parts) const { return range_of(hash, parts); }
  friend auto operator<=>(const OrderedKey&, const OrderedKey&) = default;
};

}  // namespace sidehush::detail
