#pragma once

#include <sidehush/aggregation/detail/tff_case.hpp>

namespace sidehush::detail {

/// Two inputs of one client each, and the lengths of their unpadded parts.
struct WorstPair {
  TffContribution a;
  TffContribution b;
  std::vector<std::uint64_t> lengths_a;
  std::vector<std::uint64_t> lengths_b;
  /// The sum of the differences between those lengths.
  std::uint64_t gap = 0;
};

struct SensitivityCheck {
  std::uint64_t tff = 0;
  std::uint64_t sound = 0;
  /// The bound if a neighbour may be refused and go uncounted. For one part with string keys.
  std::optional<std::uint64_t> sound_with_refusals;
  /// The largest gap that we know how to build: the longest keys, arriving in empty parts. Its
  /// lengths are those of a replay. To stay printable a client holds at most about 4 MB, so for a
  /// very large query the gap falls short of the sensitivity.
  WorstPair witness;
};

/// Spec: TFF-SENSITIVITY
[[nodiscard]] SensitivityCheck check_sensitivity(const TffConfig& config, std::uint64_t parts);

}  // namespace sidehush::detail
