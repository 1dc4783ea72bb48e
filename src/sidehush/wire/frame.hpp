#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace sidehush {

/// A frame is a state, its padding, and this many bytes that give the padding's length.
inline constexpr std::size_t kFrameTrailerBytes = 8;

/// Fills all of `frame` after its first `state_length` bytes with padding and the trailer.
/// Spec: PADDING-FRAME
void pad_frame(std::span<char> frame, std::size_t state_length);

struct FrameContents {
  std::string_view state;
  std::uint64_t padding_length = 0;
};

/// Throws std::invalid_argument if the trailer is cut, or the padding is not what it claims.
/// Spec: PADDING-FRAME
[[nodiscard]] FrameContents split_frame(std::string_view frame);

}  // namespace sidehush
