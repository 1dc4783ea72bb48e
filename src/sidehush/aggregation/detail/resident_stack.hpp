#pragma once

#include <sidehush/containers/detail/resident_allocator.hpp>

#include <array>

namespace sidehush::detail {

/// Touches the stack below the caller's frame. How deep a sort or a random source goes depends on
/// the data, and the first use of a page would show as a fault.
/// Spec: LEAF-MEMORY, ROOT-MEMORY
[[gnu::noinline]] inline void fault_in_stack() {
  std::array<char, 1U << 15U> stack{};
  fault_in(stack.data(), stack.size());
}

}  // namespace sidehush::detail
