#pragma once

// The three Laplace laws in closed form, written without the samplers' split into parts.

#include <gmpxx.h>

#include <functional>
#include <sidehush/samplers/enclosure.hpp>

namespace sidehush::test {

inline mpz_class two_to(unsigned long exponent) { return mpz_class(1) << exponent; }

/// exp(−x).
inline Enclosure exp_minus(const mpq_class& x) { return exp(Enclosure(-x, 1500)); }

/// Whether `estimate` is certainly within 2^-bits of `exact`.
inline bool is_within(const mpq_class& estimate, const Enclosure& exact, unsigned long bits) {
  const mpq_class slack(1, two_to(bits));
  return at_most(exact, estimate + slack) == true && at_most(exact, estimate - slack) == false;
}

/// A law that is symmetric about zero.
struct SymmetricLaw {
  /// Pr[X ≥ k], for k ≥ 1.
  std::function<Enclosure(const mpz_class&)> tail;

  [[nodiscard]] Enclosure at_least(const mpz_class& k) const {
    return k >= 1 ? tail(k) : 1 - tail(1 - k);
  }

  [[nodiscard]] Enclosure mass(const mpz_class& k) const { return at_least(k) - at_least(k + 1); }
};

inline SymmetricLaw discrete_law(const mpq_class& b) {
  return {[b](const mpz_class& k) { return exp_minus(k / b) / (1 + exp_minus(1 / b)); }};
}

inline SymmetricLaw truncated_law(const mpq_class& b, const mpz_class& bound) {
  return {[b, bound](const mpz_class& k) {
    const Enclosure beyond = exp_minus((bound + 1) / b);
    if (k > bound) return Enclosure(0, beyond.precision());
    return (exp_minus(k / b) - beyond) / (1 + exp_minus(1 / b) - 2 * beyond);
  }};
}

inline SymmetricLaw rounded_law(const mpq_class& b) {
  return {[b](const mpz_class& k) { return exp_minus((k - mpq_class(1, 2)) / b) / 2; }};
}

}  // namespace sidehush::test
