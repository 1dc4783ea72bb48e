#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <sidehush/audit/audit.hpp>

namespace sidehush::detail {

/// A result that holds only what was asked. Throws std::invalid_argument for a confidence that is
/// out of range.
[[nodiscard]] AuditResult blank_result(const Budget& claim, double confidence, std::uint64_t seed);

/// Bounds events that were chosen without seeing the rows they are counted on, and completes
/// `result`. The first event gets most of the risk. `fewest_rows` is the size of the smallest test
/// part. Returns which event became the witness, if there are any.
/// Spec: AUDIT-CONFIDENCE
std::size_t reach_verdict(std::vector<Witness> events, std::uint64_t fewest_rows,
                          const Budget& claim, AuditResult& result);

}  // namespace sidehush::detail
