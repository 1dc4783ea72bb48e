#pragma once

#include <gmpxx.h>

#include <sidehush/samplers/random_source.hpp>

// The reference samplers, after Canonne, Kamath and Steinke, "The Discrete Gaussian for
// Differential Privacy" (2020). They are exact for every rational parameter and read the source
// only through `bit()`. They allocate, and their running time gives the value away.
// A parameter out of range throws std::invalid_argument.

namespace sidehush {

/// Uniform on 0 … count − 1, for count ≥ 1.
/// Spec: SAMPLER-UNIFORM
[[nodiscard]] mpz_class sample_uniform(RandomSource& source, const mpz_class& count);

/// True with the given probability, in [0, 1].
/// Spec: SAMPLER-BERNOULLI
[[nodiscard]] bool sample_bernoulli(RandomSource& source, const mpq_class& probability);

/// True with probability exp(−gamma), for gamma ≥ 0.
/// Spec: SAMPLER-BERNOULLI-EXP
[[nodiscard]] bool sample_bernoulli_exp(RandomSource& source, const mpq_class& gamma);

/// Pr[k] ∝ exp(−k / scale) on k ≥ 0, for scale > 0.
/// Spec: SAMPLER-GEOMETRIC
[[nodiscard]] mpz_class sample_geometric(RandomSource& source, const mpq_class& scale);

/// Pr[k] ∝ exp(−|k| / scale) on all integers.
/// Spec: SAMPLER-EXACT
[[nodiscard]] mpz_class sample_discrete_laplace(RandomSource& source, const mpq_class& scale);

/// Pr[k] ∝ exp(−|k| / scale) on −bound … bound. A small bound does not slow it down.
/// Spec: SAMPLER-TRUNCATED
[[nodiscard]] mpz_class sample_truncated_laplace(RandomSource& source, const mpq_class& scale,
                                                 const mpz_class& bound);

/// A continuous Laplace variable of this scale, rounded to the nearest integer.
/// Spec: SAMPLER-ROUNDED
[[nodiscard]] mpz_class sample_rounded_laplace(RandomSource& source, const mpq_class& scale);

}  // namespace sidehush
