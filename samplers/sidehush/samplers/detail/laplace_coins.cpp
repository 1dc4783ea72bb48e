#include <sidehush/samplers/detail/laplace_coins.hpp>

#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include <sidehush/samplers/detail/parameters.hpp>
#include <sidehush/samplers/detail/secret.hpp>

namespace sidehush::detail {
namespace {

constexpr std::size_t kNonzeroPart = 0;
constexpr std::size_t kHighPart = 1;
constexpr std::size_t kFirstLowPart = 2;

/// G is split where its high digits are all zero except with probability exp(−89) < 2^-128.
constexpr unsigned kHighPartRate = 89;
constexpr std::size_t kMostParts =
    kFirstLowPart + kLargestScaleLog2 + std::bit_width(kHighPartRate);

/// Each part starts on 16 bytes: a 127-bit prefix and then a spare bit. The first part's spare
/// bit is the sign.
constexpr std::size_t kCoinBytes = sizeof(Uint128);

/// The probability q/(1 + q) that a binary digit is 1, with q = exp(−rate).
Real digit_is_one(const mpq_class& rate) {
  return [rate](Precision precision) { return 1 / (1 + exp(Enclosure(rate, precision))); };
}

Uint128 coin_word(std::span<const std::uint8_t> bytes, std::size_t part) {
  Uint128 word = 0;
  std::memcpy(&word, &bytes[kCoinBytes * part], kCoinBytes);
  if constexpr (std::endian::native == std::endian::big) return word;
  return (Uint128{__builtin_bswap64(static_cast<std::uint64_t>(word))} << 64U) |
         __builtin_bswap64(static_cast<std::uint64_t>(word >> 64U));
}

}  // namespace

LaplaceCoins::LaplaceCoins(const mpq_class& scale, Real nonzero_probability, Uint128 modulus)
    : modulus_(modulus) {
  const mpq_class rate = 1 / scale;
  unsigned shift = 0;
  while ((rate << shift) < kHighPartRate) ++shift;

  parts_.reserve(kFirstLowPart + shift);
  parts_.emplace_back(Survival::coin(std::move(nonzero_probability)));
  parts_.emplace_back(Survival::decaying(decay(rate << shift), rate << shift));
  while (shift-- > 0) parts_.emplace_back(Survival::coin(digit_is_one(rate << shift)));
}

/// `part(i)` is the value of part i, which for the high part is taken modulo m.
template <typename Part>
Uint128 LaplaceCoins::magnitude(const Part& part) const {
  const Uint128 nonzero = part(kNonzeroPart);
  Uint128 remainder = part(kHighPart);
  for (std::size_t i = kFirstLowPart; i < parts_.size(); ++i) {
    remainder = 2 * remainder + part(i);
    remainder -= modulus_ & ~less_mask(remainder, modulus_);
  }
  return (remainder + 1) & less_mask(0, nonzero);
}

Int128 LaplaceCoins::draw(RandomSource& source) const {
  std::array<std::uint8_t, kCoinBytes * kMostParts> bytes;
  source.fill(std::span(bytes).first(kCoinBytes * parts_.size()));
  const auto prefix = [&](std::size_t i) { return coin_word(bytes, i) >> 1U; };
  const auto threshold = [&](std::size_t i) { return parts_[i].thresholds().front(); };

  // Short of a tie, a part is 1 below its first threshold and 0 above. The high part's is zero.
  const auto by_comparison = [&](std::size_t i) { return less_mask(prefix(i), threshold(i)) & 1U; };
  const auto by_inversion = [&](std::size_t i) -> Uint128 {
    const std::uint64_t value = parts_[i].invert(source, prefix(i));
    if (i != kHighPart) return value;
    check_fits_wide(value, static_cast<unsigned>(parts_.size() - kFirstLowPart));
    return value % modulus_;
  };

  Uint128 tie = 0;
  for (std::size_t i = 0; i < parts_.size(); ++i) tie |= less_mask(prefix(i) ^ threshold(i), 1);
  const Uint128 size = reveal(tie) ? magnitude(by_inversion) : magnitude(by_comparison);
  const Uint128 negative = top_bit_mask(coin_word(bytes, kNonzeroPart) << 127U);
  return static_cast<Int128>(negate_if(negative, size));
}

}  // namespace sidehush::detail
