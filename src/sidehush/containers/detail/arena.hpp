#pragma once

#include <sidehush/containers/detail/resident_allocator.hpp>

#include <cstddef>
#include <vector>

namespace sidehush::detail {

/// Resident bytes that never move. Growing adds a block and abandons the rest of the last one, so
/// nothing is copied, and capacity − left is exactly the count of the rebased rule.
/// Spec: MAP-ARENA
class Arena {
 public:
  /// Adds one block, to make `capacity` bytes in all, or throws and changes nothing.
  void grow(std::size_t capacity) {
    left_ = blocks_.emplace_back(capacity - capacity_).size();
    capacity_ = capacity;
  }

  /// The next `bytes` bytes, of which there must be that many left.
  [[nodiscard]] std::byte* take(std::size_t bytes) noexcept {
    Block& block = blocks_.back();
    std::byte* const start = block.data() + (block.size() - left_);
    left_ -= bytes;
    taken_ += bytes;
    return start;
  }

  [[nodiscard]] std::size_t taken() const { return taken_; }
  [[nodiscard]] std::size_t left() const { return left_; }
  [[nodiscard]] std::size_t capacity() const { return capacity_; }

 private:
  using Block = std::vector<std::byte, ResidentAllocator<std::byte>>;

  std::vector<Block> blocks_;
  std::size_t taken_ = 0;
  std::size_t left_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace sidehush::detail
