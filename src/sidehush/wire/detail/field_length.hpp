#pragma once

#include <sidehush/wire/schema.hpp>

#include <bit>
#include <cstdint>

// The lengths of the pieces of a state, named as in spec/wire.md.
namespace sidehush::detail {

[[nodiscard]] constexpr std::uint64_t varint_size(std::uint64_t value) {
  return (static_cast<std::uint64_t>(std::bit_width(value | 1U)) + 6) / 7;
}

/// A tag, a length and that many bytes.
[[nodiscard]] constexpr std::uint64_t field_length(std::uint64_t bytes) {
  return 1 + varint_size(bytes) + bytes;
}

/// A field that is left out when it is empty.
[[nodiscard]] constexpr std::uint64_t optional_length(std::uint64_t bytes) {
  return bytes == 0 ? 0 : field_length(bytes);
}

/// The input count, which is left out when it is zero.
[[nodiscard]] constexpr std::uint64_t count_length(std::uint64_t inputs) {
  return inputs == 0 ? 0 : 1 + varint_size(inputs);
}

/// A key column's type, shape and content.
[[nodiscard]] constexpr std::uint64_t key_body_length(std::uint64_t groups, std::uint64_t content) {
  return 2 + field_length(field_length(varint_size(groups))) + optional_length(content);
}

/// A sum column's input count and totals.
[[nodiscard]] constexpr std::uint64_t sum_body_length(std::uint64_t inputs, std::uint64_t content) {
  return count_length(inputs) + optional_length(content);
}

/// The most that one group adds to the content of a column.
[[nodiscard]] constexpr std::uint64_t max_width(ValueType type, std::uint64_t max_string_length) {
  return type == ValueType::kString ? varint_size(max_string_length) + max_string_length
                                    : fixed_width(type);
}

/// `state_sensitivity` for TFF as it is, where a refused contribution is not counted, so that a
/// neighbour's input count can differ by one.
[[nodiscard]] std::uint64_t sensitivity_with_refusals(const StateSchema& schema);

}  // namespace sidehush::detail
