#pragma once

#include <cstdint>

#include <sidehush/samplers/detail/wide.hpp>

// Arithmetic on values that must not show in a branch or an address.

namespace sidehush::detail {

/// All ones if the top bit of `value` is set, and zero if not. The compiler cannot see that there
/// are only these two results, so it has no reason to bring back a branch.
[[nodiscard]] inline Uint128 top_bit_mask(Uint128 value) {
  std::int64_t mask = static_cast<std::int64_t>(value >> 64U) >> 63U;
  asm("" : "+r"(mask));
  return static_cast<Uint128>(Int128{mask});
}

/// All ones if a < b, and zero if not. The two must differ by less than 2^127.
[[nodiscard]] inline Uint128 less_mask(Uint128 a, Uint128 b) { return top_bit_mask(a - b); }

[[nodiscard]] inline Uint128 select(Uint128 mask, Uint128 if_ones, Uint128 if_zero) {
  return if_zero ^ (mask & (if_ones ^ if_zero));
}

[[nodiscard]] inline Uint128 negate_if(Uint128 mask, Uint128 value) {
  return (value ^ mask) - mask;
}

/// Whether `mask` is set, as a value that may be branched on. This is the only function that the
/// taint check lets branch on a secret, so its callers are the list of what is revealed.
[[nodiscard, gnu::noinline]] inline bool reveal(Uint128 mask) {
  if (static_cast<std::uint64_t>(mask) == 0) return false;
  asm volatile("");  // Forces a real branch, so that the result is a constant on either side.
  return true;
}

}  // namespace sidehush::detail
