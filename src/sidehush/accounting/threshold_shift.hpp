#pragma once

// How far a threshold must be lowered for a forced stop to be rare. Every function throws
// std::invalid_argument unless δ > 0.

#include <sidehush/accounting/budget.hpp>

#include <gmpxx.h>

namespace sidehush {

/// The least s ≥ 0 with Pr[γ − ν > s] ≤ δ/(runs·(1 + e^ε)), for independent discrete Laplace γ and
/// ν of this scale. `runs` is the number of forced stops that share δ.
/// Spec: STRICT-SHIFT
[[nodiscard]] mpz_class least_threshold_shift(const mpq_class& scale, const Budget& budget,
                                              unsigned runs = 1);

/// The paper's 2q, for the least q ≥ 0 with Pr[ν > q] ≤ δ/(2(1 + e^ε)).
/// Spec: STRICT-SHIFT
[[nodiscard]] mpz_class paper_threshold_shift(const mpq_class& scale, const Budget& budget);

}  // namespace sidehush
