#pragma once

#include <stdexcept>

#include <gmpxx.h>

namespace sidehush::detail {

/// `value` in lowest terms. GMP leaves `mpq_class(2, -4)` as written, and misjudges its sign.
[[nodiscard]] inline mpq_class lowest_terms(mpq_class value) {
  if (value.get_den() == 0) {
    throw std::invalid_argument("a sampler's parameter has the denominator 0");
  }
  value.canonicalize();
  return value;
}

/// `scale` in lowest terms, if it is positive.
[[nodiscard]] inline mpq_class checked_scale(const mpq_class& scale) {
  mpq_class reduced = lowest_terms(scale);
  if (reduced <= 0) {
    throw std::invalid_argument("the noise scale must be positive, not " + reduced.get_str());
  }
  return reduced;
}

/// The table samplers work in 128 bits, which this limit leaves ample room in.
constexpr unsigned kLargestScaleLog2 = 100;

/// `checked_scale`, for the fast and the fixed-time sampler.
[[nodiscard]] inline mpq_class checked_table_scale(const mpq_class& scale) {
  mpq_class reduced = checked_scale(scale);
  if ((reduced >> kLargestScaleLog2) > 1) {
    throw std::invalid_argument(
        "the noise scale is above 2^100, which only the reference sampler takes");
  }
  return reduced;
}

inline void check_bound(const mpz_class& bound) {
  if (bound < 0) {
    throw std::invalid_argument("the noise bound must be at least 0, not " + bound.get_str());
  }
}

}  // namespace sidehush::detail
