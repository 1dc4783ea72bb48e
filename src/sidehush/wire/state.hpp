#pragma once

#include <sidehush/wire/schema.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush {

struct StateGroup {
  /// One for each key column: a string's bytes, or a number's little-endian bytes.
  std::vector<std::string> keys;
  /// The bits of each total, in its column's type.
  std::vector<std::uint64_t> totals;
  /// 0 if the schema has no counters.
  std::uint64_t counter = 0;

  friend bool operator==(const StateGroup&, const StateGroup&) = default;
};

/// What a leaf has accumulated. This form is for tests and tools: it hides nothing in memory.
struct State {
  std::uint64_t inputs = 0;
  std::vector<StateGroup> groups;

  friend bool operator==(const State&, const State&) = default;
};

/// The bytes that TFF writes for `state`, before padding. Throws std::invalid_argument if a group
/// does not fit `schema`.
/// Spec: STATE-ENCODING
[[nodiscard]] std::string encode_state(const StateSchema& schema, const State& state);

/// The inverse of `encode_state`. Throws std::invalid_argument for any other bytes, and for a
/// state that lists a group twice.
/// Spec: STATE-READER
[[nodiscard]] State decode_state(const StateSchema& schema, std::string_view bytes);

}  // namespace sidehush
