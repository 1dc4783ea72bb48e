#pragma once

#include <sidehush/samplers/enclosure.hpp>

#include <gmpxx.h>

#include <cstdint>
#include <span>
#include <vector>

namespace sidehush {

/// A member of the AboveThreshold family. With threshold T and threshold noise γ, it halts at the
/// first query f whose own noise ν has f + ν ≥ T − shift + γ or, if it is strict, that has f ≥ T.
/// Both noises are discrete Laplace.
/// Spec: THRESHOLD-RULE
struct ThresholdRule {
  mpq_class threshold_scale;
  mpq_class query_scale;
  mpz_class shift{0};
  bool strict = false;
};

/// The probabilities of the outcomes 0, 1, 2, … of a mechanism.
using OutcomeLaw = std::vector<Enclosure>;

/// Entry i encloses the probability of halting at query i, and one more entry that of never
/// halting. Noise that is rarer than 2^-precision is not summed but added to the upper ends, so
/// the widths are absolute, not relative. The work is 1.4·precision·scale for each query.
/// Throws std::invalid_argument if a scale is not positive, precision·scale is past 2^20, or the
/// work is past 10^8.
/// Spec: HALTING-LAW
[[nodiscard]] OutcomeLaw halting_law(const ThresholdRule& rule, std::int64_t threshold,
                                     std::span<const std::int64_t> queries,
                                     Precision precision = 64);

/// The least δ for which two laws on the same outcomes meet the (ε, δ) inequality, both ways.
/// Spec: HALTING-LAW
[[nodiscard]] Enclosure delta_between(const OutcomeLaw& a, const OutcomeLaw& b,
                                      const mpq_class& epsilon);

}  // namespace sidehush
