#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <span>

// 128-bit integers, in which the table samplers work, and the ways out of them.

namespace sidehush::detail {

__extension__ using Int128 = __int128;
__extension__ using Uint128 = unsigned __int128;

/// At most 16 bytes as a number, the first byte highest.
[[nodiscard]] inline Uint128 from_big_endian(std::span<const std::uint8_t> bytes) {
  Uint128 value = 0;
  for (const std::uint8_t byte : bytes) value = (value << 8U) | byte;
  return value;
}

/// For 0 ≤ value < 2^128.
[[nodiscard]] Uint128 to_uint128(const mpz_class& value);

[[nodiscard]] mpz_class to_big(Int128 value);

/// Throws std::overflow_error unless |noise| < 2^63. Reveals only whether it throws.
[[nodiscard, gnu::noinline]] std::int64_t checked_int64(Int128 noise);

/// The int64 nearest to `value`, for |value| < 2^127 − 2^63. Reveals nothing.
[[nodiscard]] std::int64_t clamped_int64(Int128 value);

[[noreturn]] void throw_noise_overflow();

/// Throws std::overflow_error unless count · 2^shift < 2^126, which keeps every later sum in range.
void check_fits_wide(std::uint64_t count, unsigned shift);

}  // namespace sidehush::detail
