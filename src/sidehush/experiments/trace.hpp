#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/accounting/resize_law.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace sidehush {

/// The writes, counted from 1, that made one map resize.
using ResizeTrace = std::vector<std::uint32_t>;

struct TraceSettings {
  Budget budget;
  std::size_t capacity;
  ResizeRule rule;
  std::size_t runs;
};

/// Writes `keys`, of which there are fewer than 2^32, to a new private map in each run.
/// Spec: TRACE-LOG
[[nodiscard]] std::vector<ResizeTrace> trace_resizes(std::span<const std::uint32_t> keys,
                                                     const TraceSettings& settings,
                                                     RandomSource& source);

}  // namespace sidehush
