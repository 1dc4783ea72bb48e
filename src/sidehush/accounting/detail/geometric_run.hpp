#pragma once

#include <sidehush/accounting/integer_law.hpp>

namespace sidehush::detail {

/// The integers in both ranges, or nothing if there are none.
[[nodiscard]] std::optional<IntegerRange> intersect(const IntegerRange& a, const IntegerRange& b);

/// The logarithm of the run's mass on `range`, a non-empty part of its own range.
[[nodiscard]] Enclosure log_mass(const GeometricRun& run, const IntegerRange& range,
                                 Precision precision);

/// Pr[X ≡ residue (mod modulus)], for 0 ≤ residue < modulus.
[[nodiscard]] Real residue_probability(const IntegerLaw& law, unsigned modulus, unsigned residue);

}  // namespace sidehush::detail
