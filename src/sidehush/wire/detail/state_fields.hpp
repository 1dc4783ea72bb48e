#pragma once

#include <cstdint>

// The protocol buffer field numbers of a state. Spec: STATE-ENCODING
namespace sidehush::detail {

inline constexpr std::uint32_t kStateInputs = 1;
inline constexpr std::uint32_t kStateKey = 2;
inline constexpr std::uint32_t kStateSum = 3;
inline constexpr std::uint32_t kStateCounters = 4;

inline constexpr std::uint32_t kKeyType = 1;
inline constexpr std::uint32_t kKeyShape = 2;
inline constexpr std::uint32_t kKeyContent = 4;
inline constexpr std::uint32_t kShapeSizes = 1;

inline constexpr std::uint32_t kSumInputs = 1;
inline constexpr std::uint32_t kSumTotals = 2;

}  // namespace sidehush::detail
