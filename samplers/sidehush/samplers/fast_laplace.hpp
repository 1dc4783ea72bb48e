#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include <gmpxx.h>

#include <sidehush/samplers/random_source.hpp>

namespace sidehush {

namespace detail {
class LaplaceTables;
}

/// Discrete Laplace noise, Pr[k] ∝ exp(−|k| / scale), by table look-up. The law is exactly that of
/// `sample_discrete_laplace`. Its memory accesses depend on the noise: where an observer can time
/// single draws, use `FixedTimeLaplace`.
///
/// A sampler is immutable and holds no randomness. Copies share their tables, and threads may
/// share a sampler. Except with probability below 2^-115 a value, `draw`, `add_noise` and `fill`
/// do not allocate.
/// Spec: FAST-SAMPLER-EXACT, FAST-SAMPLER-MEMORY
class FastLaplace {
 public:
  /// Throws std::invalid_argument unless 0 < scale ≤ 2^100.
  explicit FastLaplace(const mpq_class& scale);

  /// Throws std::overflow_error if the noise does not fit, which has probability below 2^-180 for
  /// scales up to 2^56.
  /// Spec: NOISE-NEVER-WRAPS
  [[nodiscard]] std::int64_t draw(RandomSource& source) const;

  /// `draw`, for scales whose noise may need more than 64 bits.
  [[nodiscard]] mpz_class draw_big(RandomSource& source) const;

  /// The exact sum of `value` and fresh noise, clamped to the range of the result.
  /// Spec: NOISE-NEVER-WRAPS
  [[nodiscard]] std::int64_t add_noise(RandomSource& source, std::int64_t value) const;

  /// Independent values, many times faster than by `draw`, and with the same errors. It reads the
  /// source in another order, so one seed gives other values. After an error `noise` holds
  /// nothing of use.
  /// Spec: FAST-SAMPLER-BATCH
  void fill(RandomSource& source, std::span<std::int64_t> noise) const;

 private:
  std::shared_ptr<const detail::LaplaceTables> tables_;
};

}  // namespace sidehush
