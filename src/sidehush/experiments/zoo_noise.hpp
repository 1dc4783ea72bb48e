#pragma once

#include <sidehush/samplers/random_source.hpp>

#include <boost/random/exponential_distribution.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace sidehush::detail {

/// Continuous noise in floating point, as the zoo's mechanisms from elsewhere define it.
/// It is not exact: nothing else may use it.
class FloatNoise {
 public:
  using result_type = std::uint64_t;

  explicit FloatNoise(RandomSource& source) : source_(&source) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  result_type operator()() {
    if (next_ == words_.size()) {
      source_->fill({reinterpret_cast<std::uint8_t*>(words_.data()), sizeof words_});
      next_ = 0;
    }
    return words_[next_++];
  }

  /// A multiple of 2^-53 in (0, 1].
  double uniform() { return static_cast<double>(((*this)() >> 11U) + 1) * 0x1p-53; }

  /// −1 or 1.
  double sign() {
    if (signs_ == 1) {
      signs_ = (*this)() | std::uint64_t{1} << 63U;
    }
    const auto bit = static_cast<int>(signs_ & 1U);
    signs_ >>= 1U;
    return 2 * bit - 1;
  }

  double exponential(double scale) {
    return scale * boost::random::exponential_distribution<double>()(*this);
  }

  double laplace(double scale) {
    if (next_laplace_ == laplace_.size()) [[unlikely]] {
      draw_laplace_batch();
    }
    return scale * laplace_[next_laplace_++];
  }

 private:
  [[gnu::noinline, gnu::flatten]] void draw_laplace_batch() {
    for (double& value : laplace_) {
      const double side = sign();
      value = side * exponential(1);
    }
    next_laplace_ = 0;
  }

  RandomSource* source_;
  std::array<std::uint64_t, 1024> words_{};
  std::size_t next_ = words_.size();
  std::array<double, 256> laplace_{};
  std::size_t next_laplace_ = laplace_.size();
  /// Unused sign bits, below a leading one.
  std::uint64_t signs_ = 1;
};

}  // namespace sidehush::detail
