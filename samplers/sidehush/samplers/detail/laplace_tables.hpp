#pragma once

#include <gmpxx.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include <sidehush/samplers/detail/inversion.hpp>

namespace sidehush::detail {

/// A part's inversion, with the answer to every 15-bit prefix worked out beforehand.
class PartTable {
 public:
  static constexpr unsigned kPrefixBits = Inversion::kStoredBits - Inversion::kRoundBits;
  /// The entry for a prefix that does not settle the part.
  static constexpr std::uint8_t kTie = 255;

  /// S(254) must be below 2^-15, so that every answer fits an entry.
  explicit PartTable(Survival survival);

  [[nodiscard]] std::uint8_t entry(unsigned prefix) const { return entries_[prefix]; }

  /// The part, for a prefix whose entry is `kTie`.
  [[nodiscard]] std::uint64_t refine(RandomSource& source, unsigned prefix) const;

  [[nodiscard]] const Inversion& inversion() const { return inversion_; }

 private:
  Inversion inversion_;
  std::array<std::uint8_t, std::size_t{1} << kPrefixBits> entries_{};
};

/// A discrete Laplace variable, split into a top part and base-128 digits.
/// Spec: FAST-SAMPLER-EXACT
class LaplaceTables {
 public:
  static constexpr unsigned kDigitBits = 7;

  /// For a scale that `checked_table_scale` has passed.
  explicit LaplaceTables(const mpq_class& scale);

  [[nodiscard]] const PartTable& top() const { return parts_.front(); }

  /// The highest comes first.
  [[nodiscard]] std::span<const PartTable> digits() const { return std::span(parts_).subspan(1); }

  /// The number of bits in all the digits.
  [[nodiscard]] unsigned shift() const {
    return kDigitBits * static_cast<unsigned>(digits().size());
  }

  [[nodiscard]] Int128 draw(RandomSource& source) const;

 private:
  std::vector<PartTable> parts_;
};

/// Each part starts on a word of two bytes: a 15-bit prefix and then a spare bit. The top part's
/// spare bit is the sign.
constexpr std::size_t kWordBytes = 2;

[[nodiscard]] inline std::uint16_t word_at(const std::uint8_t* bytes) {
  std::uint16_t word = 0;
  std::memcpy(&word, bytes, kWordBytes);
  return std::endian::native == std::endian::big ? word : __builtin_bswap16(word);
}

[[nodiscard]] inline std::uint16_t prefix_of(std::uint16_t word) { return word >> 1U; }

[[nodiscard]] inline int spare_bit_of(std::uint16_t word) { return word & 1; }

}  // namespace sidehush::detail
