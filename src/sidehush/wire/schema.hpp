#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

namespace sidehush {

/// A column's type. The values are TensorFlow Federated's (TFF's) codes on the wire.
enum class ValueType : std::uint8_t {
  kFloat = 1,
  kDouble = 2,
  kInt32 = 3,
  kString = 7,
  kInt64 = 9,
  kUint64 = 23,
};

/// "float", "double", "int32", "string", "int64" or "uint64".
[[nodiscard]] std::string_view type_name(ValueType type);

/// The inverse of `type_name`. Throws std::invalid_argument for any other name.
[[nodiscard]] ValueType parse_value_type(std::string_view name);

/// The columns of a GROUP BY SUM state, and how far one contribution can change them.
struct StateSchema {
  std::vector<ValueType> keys;
  std::vector<ValueType> sums;
  /// The most groups that one contribution touches.
  std::uint64_t max_groups = 1;
  /// The longest string key, in bytes.
  std::uint64_t max_string_length = 256;
  /// The most that one contribution adds to a group's counter; 0 if there are no counters.
  std::uint64_t counter_step = 0;
};

/// Throws std::invalid_argument unless `schema` has at most 256 keys and 256 numeric sums,
/// 1 to 2^31 groups a contribution and strings of at most 2^20 bytes. No length overflows then.
void validate(const StateSchema& schema);

namespace detail {

/// The bytes of one number; 0 for a string.
[[nodiscard]] constexpr std::size_t fixed_width(ValueType type) {
  if (type == ValueType::kString) return 0;
  return type == ValueType::kFloat || type == ValueType::kInt32 ? 4 : 8;
}

}  // namespace detail
}  // namespace sidehush
