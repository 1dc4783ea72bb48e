#pragma once

// The laws of the Laplace samplers. Each throws std::invalid_argument unless scale > 0.

#include <sidehush/accounting/integer_law.hpp>

namespace sidehush {

/// Pr[k] ∝ exp(−|k| / scale) on all integers.
/// Spec: LAPLACE-SHIFT
[[nodiscard]] IntegerLaw discrete_laplace_law(const mpq_class& scale);

/// Pr[k] ∝ exp(−|k| / scale) on −bound … bound.
/// Spec: LAW-EXACT
[[nodiscard]] IntegerLaw truncated_laplace_law(const mpq_class& scale, const mpz_class& bound);

/// A continuous Laplace variable of this scale, rounded to the nearest integer.
/// Spec: LAW-EXACT
[[nodiscard]] IntegerLaw rounded_laplace_law(const mpq_class& scale);

}  // namespace sidehush
