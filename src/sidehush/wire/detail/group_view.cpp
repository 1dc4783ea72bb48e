#include <sidehush/wire/detail/field_length.hpp>
#include <sidehush/wire/detail/group_view.hpp>

namespace sidehush::detail {

std::string pack_keys(std::span<const ValueType> types, std::span<const std::string> keys) {
  std::string packed;
  for (std::size_t column = 0; column < types.size(); ++column) {
    const std::size_t start = packed.size();
    packed.resize(start + max_width(types[column], keys[column].size()));
    pack_key(&packed[start], types[column], keys[column]);
  }
  return packed;
}

std::vector<std::string> unpack_keys(std::span<const ValueType> types, std::string_view packed) {
  std::vector<std::string> keys;
  keys.reserve(types.size());
  for (const ValueType type : types) keys.emplace_back(take_key(packed, type));
  return keys;
}

std::size_t max_packed_length(const StateSchema& schema) {
  std::size_t length = 0;
  for (const ValueType type : schema.keys) length += max_width(type, schema.max_string_length);
  return length;
}

}  // namespace sidehush::detail
