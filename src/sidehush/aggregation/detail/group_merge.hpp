#pragma once

#include <sidehush/aggregation/detail/group_order.hpp>
#include <sidehush/containers/detail/resident_allocator.hpp>
#include <sidehush/wire/detail/state_reader.hpp>

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace sidehush::detail {

/// Reads several states that list their groups in order, and adds up equal groups on the way.
/// What it allocates depends on the schema and the number of states alone.
/// Spec: ROOT-MEMORY
class GroupMerge {
 public:
  /// Consumes the readers, which must outlive it. Their sums must be 64-bit integers.
  GroupMerge(const StateSchema& schema, std::span<StateReader> readers);

  /// Moves to the next group; false after the last.
  [[nodiscard]] bool next();
  /// The current group, valid until `next`.
  [[nodiscard]] GroupView group() const { return {key_.packed, totals_, counter_}; }

 private:
  struct Head {
    OrderedKey key;
    StateReader* reader = nullptr;
  };

  void advance(StateReader& reader);

  std::vector<Head, ResidentAllocator<Head>> heap_;
  std::string key_bytes_;
  OrderedKey key_;
  std::vector<std::uint64_t> totals_;
  std::uint64_t counter_ = 0;
};

}  // namespace sidehush::detail
