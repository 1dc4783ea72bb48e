#pragma once

#include <sidehush/wire/detail/group_view.hpp>
#include <sidehush/wire/state_length.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace sidehush::detail {

/// Encodes a state in two passes over its groups: `measure` each, `begin`, then `write` each.
/// Only the constructor allocates, so the caller can pad the length before it reserves a byte.
/// Spec: STATE-ENCODING
class StateWriter {
 public:
  /// `schema` must outlive the writer.
  StateWriter(const StateSchema& schema, std::uint64_t inputs);

  void measure(const GroupView& group);
  [[nodiscard]] std::uint64_t length() const { return encoded_length(*schema_, sizes_); }

  /// Lays out the columns in the first `length()` bytes of `out`.
  void begin(std::span<char> out);
  /// Takes the groups that were measured, in any order.
  void write(const GroupView& group);

 private:
  /// Where a key column's next length and next value go.
  struct KeyCursor {
    std::uint64_t length_bytes = 0;
    char* lengths = nullptr;
    char* values = nullptr;
  };

  const StateSchema* schema_;
  StateSizes sizes_;
  std::vector<KeyCursor> keys_;
  std::vector<char*> sums_;
  char* counters_ = nullptr;
};

}  // namespace sidehush::detail
