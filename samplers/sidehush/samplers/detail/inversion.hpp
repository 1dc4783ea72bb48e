#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <sidehush/samplers/detail/survival.hpp>
#include <sidehush/samplers/detail/wide.hpp>
#include <sidehush/samplers/random_source.hpp>

namespace sidehush::detail {

/// Draws a part by inversion: the least k with S(k) ≤ U, for a uniform real U whose bits are read
/// only as far as it takes to tell.
/// Spec: SAMPLER-PARTS
class Inversion {
 public:
  /// The thresholds are stored to this many bits.
  static constexpr unsigned kStoredBits = 127;
  /// A tie is followed by this many more bits of U.
  static constexpr unsigned kRoundBits = 112;

  explicit Inversion(Survival survival);

  /// floor(2^127 · S(j)) for j = 0, 1, … up to and including the first zero.
  [[nodiscard]] std::span<const Uint128> thresholds() const { return thresholds_; }

  /// The part, given the first 127 bits of U. Unless they equal a threshold, this neither reads
  /// the source nor allocates.
  [[nodiscard]] std::uint64_t invert(RandomSource& source, Uint128 prefix) const;

  /// The next `kRoundBits` bits of U.
  [[nodiscard]] static Uint128 read_round(RandomSource& source);

 private:
  [[nodiscard]] std::uint64_t break_tie(RandomSource& source, mpz_class prefix,
                                        std::uint64_t k) const;

  Survival survival_;
  std::vector<Uint128> thresholds_;
};

}  // namespace sidehush::detail
