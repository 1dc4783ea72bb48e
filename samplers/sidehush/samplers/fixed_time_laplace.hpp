#pragma once

#include <cstdint>
#include <memory>

#include <gmpxx.h>

#include <sidehush/samplers/random_source.hpp>

namespace sidehush {

namespace detail {
class LaplaceCoins;
}

/// Exact Laplace noise whose value shows in no branch, no address and no count of bytes read,
/// except with probability below 2^-120 a draw. The parameters are taken to be public.
///
/// A sampler is immutable and holds no randomness. Copies share their tables, and threads may
/// share a sampler. Each way to make one throws std::invalid_argument unless 0 < scale ≤ 2^100.
/// Spec: FIXED-TIME-EXACT, FIXED-TIME-TRACE
class FixedTimeLaplace {
 public:
  /// The law of `sample_discrete_laplace`.
  explicit FixedTimeLaplace(const mpq_class& scale);

  /// The law of `sample_truncated_laplace`, on −bound … bound, for 0 ≤ bound ≤ 2^120.
  [[nodiscard]] static FixedTimeLaplace truncated(const mpq_class& scale, const mpz_class& bound);

  /// The law of `sample_rounded_laplace`.
  [[nodiscard]] static FixedTimeLaplace rounded(const mpq_class& scale);

  /// Throws std::overflow_error, which of course shows, if the noise does not fit. That has
  /// probability below 2^-180 for scales up to 2^56.
  /// Spec: NOISE-NEVER-WRAPS
  [[nodiscard]] std::int64_t draw(RandomSource& source) const;

  /// `draw`, for scales whose noise may need more than 64 bits. The last step, making a GMP
  /// integer, is not fixed-time: it branches on the sign and on the number of non-zero words.
  [[nodiscard]] mpz_class draw_big(RandomSource& source) const;

  /// The exact sum of `value` and fresh noise, clamped to the range of the result. Fixed-time in
  /// `value` too, at every scale.
  /// Spec: NOISE-NEVER-WRAPS
  [[nodiscard]] std::int64_t add_noise(RandomSource& source, std::int64_t value) const;

 private:
  explicit FixedTimeLaplace(detail::LaplaceCoins&& coins);

  std::shared_ptr<const detail::LaplaceCoins> coins_;
};

}  // namespace sidehush
