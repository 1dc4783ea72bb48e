#include <sidehush/samplers/detail/wide.hpp>

#include <limits>
#include <stdexcept>

#include <sidehush/samplers/detail/secret.hpp>

namespace sidehush::detail {
namespace {

constexpr Uint128 kLargestInt64 = std::numeric_limits<std::int64_t>::max();
constexpr Uint128 kLeastInt64 = ~kLargestInt64;

}  // namespace

Uint128 to_uint128(const mpz_class& value) {
  static_assert(GMP_NUMB_BITS == 64);
  return (Uint128{mpz_getlimbn(value.get_mpz_t(), 1)} << 64U) | mpz_getlimbn(value.get_mpz_t(), 0);
}

mpz_class to_big(Int128 value) {
  const auto magnitude = static_cast<Uint128>(value < 0 ? -value : value);
  mpz_class result;
  mpz_import(result.get_mpz_t(), 1, 1, sizeof magnitude, 0, 0, &magnitude);
  if (value < 0) result = -result;
  return result;
}

std::int64_t checked_int64(Int128 noise) {
  const auto bits = static_cast<Uint128>(noise);
  if (reveal(less_mask(kLargestInt64, negate_if(top_bit_mask(bits), bits)))) throw_noise_overflow();
  return static_cast<std::int64_t>(noise);
}

std::int64_t clamped_int64(Int128 value) {
  auto bits = static_cast<Uint128>(value);
  bits = select(less_mask(kLargestInt64, bits), kLargestInt64, bits);
  bits = select(less_mask(bits, kLeastInt64), kLeastInt64, bits);
  return static_cast<std::int64_t>(bits);
}

void throw_noise_overflow() {
  throw std::overflow_error(
      "the noise does not fit in 64 bits: use a smaller scale, or draw it as a big integer");
}

void check_fits_wide(std::uint64_t count, unsigned shift) {
  if ((Uint128{count} >> (126 - shift)) != 0) {
    throw std::overflow_error("the noise is past 2^125: the random source is broken");
  }
}

}  // namespace sidehush::detail
