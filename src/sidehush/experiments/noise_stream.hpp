#pragma once

#include <sidehush/mechanisms/padding.hpp>
#include <sidehush/samplers/fast_laplace.hpp>

#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <variant>

namespace sidehush {

/// Discrete Laplace noise of a scale, or the padding of a plan.
using NoiseLaw = std::variant<mpq_class, PaddingPlan>;

[[nodiscard]] IntegerLaw distribution_of(const NoiseLaw& law);

enum class SamplerKind { kReference, kFast, kFixedTime };

/// From `reference`, `fast` or `fixed-time`. Throws std::invalid_argument for any other name.
[[nodiscard]] SamplerKind parse_sampler_kind(std::string_view name);

/// Many draws from one law by a chosen sampler, for study and cross-checks. Every sampler gives the
/// same law. It is not fixed-time, whatever it wraps: pad real messages with `Padder`.
class NoiseStream {
 public:
  /// The default is the library's: fast for plain noise, fixed-time for padding.
  NoiseStream(const NoiseLaw& law, std::optional<SamplerKind> sampler);

  /// Whether values fit in 64 bits, except with probability below 2^-150.
  [[nodiscard]] bool fits_words() const { return fits_words_; }

  [[nodiscard]] mpz_class draw(RandomSource& source) const;

  /// Throws std::overflow_error if a value does not fit.
  void fill(RandomSource& source, std::span<std::int64_t> values) const;

  /// Draws `samples` values, and visits each distinct one with its count, in ascending order.
  void count(RandomSource& source, std::uint64_t samples,
             const std::function<void(const mpz_class&, std::uint64_t)>& visit) const;

 private:
  std::function<mpz_class(RandomSource&)> draw_noise_;
  std::optional<FastLaplace> batch_;  ///< Set when the noise can be drawn in batches.
  std::optional<mpz_class> shift_;    ///< Set for padding.
  bool truncated_ = false;            ///< Whether the noise lies within ± the shift.
  bool fits_words_;
};

}  // namespace sidehush
