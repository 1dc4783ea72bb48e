#pragma once

#include <cstddef>
#include <memory>

namespace sidehush::detail {

/// Writes to every page of fresh storage, so that no later use of it faults.
void fault_in(void* storage, std::size_t bytes) noexcept;

/// An allocator whose memory is resident from the start. Otherwise the kernel would map each page
/// at its first use, and the fault count would show how much of a block is in use.
/// Spec: MAP-MEMORY
template <class T>
struct ResidentAllocator {
  using value_type = T;

  ResidentAllocator() = default;
  template <class Other>
  // NOLINTNEXTLINE(misc-explicit-constructor): as std::allocator converts
  ResidentAllocator(const ResidentAllocator<Other>& /*other*/) noexcept {}

  [[nodiscard]] T* allocate(std::size_t count) {
    T* storage = std::allocator<T>().allocate(count);
    fault_in(storage, count * sizeof(T));
    return storage;
  }

  void deallocate(T* storage, std::size_t count) noexcept {
    std::allocator<T>().deallocate(storage, count);
  }

  friend bool operator==(ResidentAllocator /*a*/, ResidentAllocator /*b*/) { return true; }
};

}  // namespace sidehush::detail
