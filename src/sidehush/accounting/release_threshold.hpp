#pragma once

#include <sidehush/samplers/enclosure.hpp>

#include <cstdint>

namespace sidehush {

/// The probability that at least one of `groups` groups, each with a single client, is released,
/// when a group is released if its count plus discrete Laplace noise is at least `threshold`.
/// Spec: RELEASE-THRESHOLD
[[nodiscard]] Real lone_release_probability(const mpq_class& scale, std::uint64_t groups,
                                            const mpz_class& threshold);

/// The least positive threshold at which that probability is at most `delta`.
/// Throws std::invalid_argument unless scale > 0, groups ≥ 1 and 0 < delta < 1.
/// Spec: RELEASE-THRESHOLD
[[nodiscard]] mpz_class release_threshold(const mpq_class& scale, std::uint64_t groups,
                                          const mpq_class& delta);

}  // namespace sidehush
