#pragma once

#include <sidehush/containers/private_map.hpp>
#include <sidehush/wire/detail/group_view.hpp>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

namespace sidehush::detail {

/// Maps a packed key to a row of cells: the group's counter, then the bits of each total.
using GroupTable = PrivateMap<std::string, std::uint64_t[]>;  // NOLINT(modernize-avoid-c-arrays)

inline constexpr std::size_t kCounterCell = 0;
inline constexpr std::size_t kFirstTotalCell = 1;

[[nodiscard]] inline GroupView view_group(std::string_view packed_key,
                                          std::span<const std::uint64_t> cells) {
  return {packed_key, cells.subspan(kFirstTotalCell), cells[kCounterCell]};
}

}  // namespace sidehush::detail
