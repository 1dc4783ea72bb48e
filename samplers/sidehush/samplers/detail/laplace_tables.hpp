#pragma once

#include <gmpxx.h>

#include <array>
#include <cstddef>
#include <cstdint>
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

[[nodiscard]] inline unsigned prefix_of(const std::uint8_t* word) {
  return ((unsigned{word[0]} << 8U) | word[1]) >> 1U;
}

[[nodiscard]] inline unsigned spare_bit_of(const std::uint8_t* word) { return word[1] & 1U; }

}  // namespace sidehush::detail
