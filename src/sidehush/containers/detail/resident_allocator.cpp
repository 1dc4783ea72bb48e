#include <sidehush/containers/detail/resident_allocator.hpp>

namespace sidehush::detail {

void fault_in(void* storage, std::size_t bytes) noexcept {
  constexpr std::size_t kSmallestPage = 4096;
  if (bytes == 0) return;
  // Volatile, because stores that nobody reads may be dropped.
  auto* const block = static_cast<volatile unsigned char*>(storage);
  for (std::size_t offset = 0; offset < bytes; offset += kSmallestPage) block[offset] = 0;
  block[bytes - 1] = 0;
}

}  // namespace sidehush::detail
