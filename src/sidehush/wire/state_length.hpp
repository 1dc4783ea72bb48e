#pragma once

#include <sidehush/wire/schema.hpp>

#include <cstdint>
#include <vector>

namespace sidehush {

/// All that the length of an encoded state depends on.
struct StateSizes {
  std::uint64_t inputs = 0;
  std::uint64_t groups = 0;
  /// The content of each key column, with the length that precedes each string.
  std::vector<std::uint64_t> key_bytes;
  /// The counters, as varints.
  std::uint64_t counter_bytes = 0;
};

/// The length of a state before padding.
/// Spec: STATE-LENGTH
[[nodiscard]] std::uint64_t encoded_length(const StateSchema& schema, const StateSizes& sizes);

/// A bound on how far replacing one contribution moves `encoded_length`, when both states count
/// the same number of inputs.
/// Spec: STATE-SENSITIVITY
[[nodiscard]] std::uint64_t state_sensitivity(const StateSchema& schema);

/// The same bound for the sum of the changes to all `parts` of a state that is split by key.
/// Spec: PARTITION-SENSITIVITY
[[nodiscard]] std::uint64_t partition_sensitivity(const StateSchema& schema, std::uint64_t parts);

/// The figure that TFF uses in place of the two above. It is not a bound: never pad by it.
/// Spec: TFF-SENSITIVITY
[[nodiscard]] std::uint64_t tff_sensitivity(const StateSchema& schema, std::uint64_t parts = 1);

}  // namespace sidehush
