#pragma once

#include <sidehush/containers/detail/resident_allocator.hpp>

#include <cstddef>
#include <vector>

namespace sidehush::detail {

/// Resident bytes that never move. Growing adds a block and abandons the rest of the last one, so
/// `count` is exactly the count of the rebased rule, and nothing is copied.
/// Spec: MAP-ARENA
class Arena {
 public:
  /// Adds one block, to make `capacity` bytes in all, or throws and changes nothing.
  void grow(std::size_t capacity) {
    blocks_.emplace_back(capacity - capacity_);
    count_ = capacity_;
    capacity_ = capacity;
  }

  /// The next `bytes` bytes, of which there must be that many left.
  [[nodiscard]] std::byte* take(std::size_t bytes) noexcept {
    Block& block = blocks_.back();
    std::byte* const start = block.data() + (block.size() - (capacity_ - count_));
    count_ += bytes;
    return start;
  }

  /// The bytes taken or abandoned.
  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }

 private:
  using Block = std::vector<std::byte, ResidentAllocator<std::byte>>;

  std::vector<Block> blocks_;
  std::size_t count_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace sidehush::detail
