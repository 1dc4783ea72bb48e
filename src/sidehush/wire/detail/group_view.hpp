#pragma once

#include <sidehush/wire/schema.hpp>

#include <protozero/varint.hpp>

#include <bit>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// A packed key holds a group's keys in one string: for each column in turn, a number's
// little-endian bytes, or a string's length as a varint and then its bytes.
namespace sidehush::detail {

static_assert(std::endian::native == std::endian::little, "numbers are copied to the wire as is");

/// One group, in memory that someone else owns.
struct GroupView {
  std::string_view packed_key;
  /// The bits of each total, in its column's type.
  std::span<const std::uint64_t> totals;
  std::uint64_t counter = 0;
};

/// Most keys are so short that a call to memcpy would cost more than the copy.
inline char* copy_short(char* out, std::string_view text) {
  const std::size_t size = text.size();
  const auto copy_ends = [&](std::size_t width) {
    std::memcpy(out, text.data(), width);
    std::memcpy(out + size - width, text.data() + size - width, width);
  };
  if (size > 16) {
    std::memcpy(out, text.data(), size);
  } else if (size >= 8) {
    copy_ends(8);
  } else if (size >= 4) {
    copy_ends(4);
  } else if (size > 0) {
    copy_ends(1);
    out[size / 2] = text[size / 2];
  }
  return out + size;
}

/// Writes one key at `out`, which has room for it, and returns its end.
inline char* pack_key(char* out, ValueType type, std::string_view key) {
  if (type == ValueType::kString) out += protozero::add_varint_to_buffer(out, key.size());
  return copy_short(out, key);
}

/// Removes the first key from `packed`, which `pack_key` wrote, and returns it.
inline std::string_view take_key(std::string_view& packed, ValueType type) {
  const char* start = packed.data();
  const char* const end = start + packed.size();
  const std::size_t size =
      type == ValueType::kString ? protozero::decode_varint(&start, end) : fixed_width(type);
  packed = {start + size, end};
  return {start, size};
}

[[nodiscard]] std::string pack_keys(std::span<const ValueType> types,
                                    std::span<const std::string> keys);
[[nodiscard]] std::vector<std::string> unpack_keys(std::span<const ValueType> types,
                                                   std::string_view packed);

/// The length of the longest packed key that `schema` allows.
[[nodiscard]] std::size_t max_packed_length(const StateSchema& schema);

}  // namespace sidehush::detail
