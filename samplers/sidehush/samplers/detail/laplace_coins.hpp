#pragma once

#include <gmpxx.h>

#include <vector>

#include <sidehush/samplers/detail/inversion.hpp>

namespace sidehush::detail {

/// A variable that is 0, or else ±(1 + G mod m) with G geometric, split into parts that each take
/// one comparison: whether it is 0, and the binary digits of G.
/// Spec: FIXED-TIME-EXACT
class LaplaceCoins {
 public:
  /// A modulus that G never reaches.
  static constexpr Uint128 kNoModulus = Uint128{1} << 126U;

  /// For a scale that `checked_table_scale` has passed, and 1 ≤ modulus ≤ `kNoModulus`.
  LaplaceCoins(const mpq_class& scale, Real nonzero_probability, Uint128 modulus);

  /// The coin for being non-zero, then all of G's high digits as one part, then its low digits
  /// from the highest down.
  [[nodiscard]] const std::vector<Inversion>& parts() const { return parts_; }

  /// Spec: FIXED-TIME-TRACE
  [[nodiscard]] Int128 draw(RandomSource& source) const;

 private:
  template <typename Part>
  [[nodiscard]] Uint128 magnitude(const Part& part) const;

  std::vector<Inversion> parts_;
  Uint128 modulus_;
};

}  // namespace sidehush::detail
