#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <vector>

#include <sidehush/samplers/enclosure.hpp>

namespace sidehush::detail {

/// The law of one independent part of a Laplace variable, on 0, 1, 2, …, given by
/// S(j) = Pr[part > j].
/// Spec: SAMPLER-PARTS
class Survival {
 public:
  /// 1 with the given probability, and otherwise 0.
  static Survival coin(Real probability);

  /// S(j) = first · exp(−rate · j).
  static Survival decaying(Real first, const mpq_class& rate);

  /// Pr[j] ∝ exp(−rate · j) on 0 … base − 1.
  static Survival digit(const mpq_class& rate, std::uint64_t base);

  /// floor(2^bits · S(j)), exactly, for j = from, from + 1, … up to and including the first zero.
  [[nodiscard]] std::vector<mpz_class> floors(unsigned long bits, std::uint64_t from = 0) const;

 private:
  Survival(Real first, mpq_class rate, Real offset, std::uint64_t last);

  /// `floors`, or nothing if `guard` further bits are too few to settle them all.
  [[nodiscard]] std::vector<mpz_class> try_floors(unsigned long bits, std::uint64_t from,
                                                  unsigned long guard) const;

  // S(j) = first · exp(−rate · j) − offset for j < last, and 0 from there on.
  Real first_;
  mpq_class rate_;
  Real offset_;
  std::uint64_t last_;
};

/// exp(−rate).
[[nodiscard]] Real decay(const mpq_class& rate);

/// Pr[X ≠ 0] for X discrete Laplace with the scale 1/rate.
[[nodiscard]] Real laplace_nonzero(const mpq_class& rate);

}  // namespace sidehush::detail
