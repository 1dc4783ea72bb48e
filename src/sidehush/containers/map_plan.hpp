#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/mechanisms/resize.hpp>

#include <gmpxx.h>

#include <cstddef>
#include <optional>

namespace sidehush {

struct MapOptions {
  std::size_t max_keys = 1;          ///< Δ, the most keys in one contribution.
  std::size_t max_key_bytes = 256;   ///< For string keys.
  std::size_t row_width = 1;         ///< The cells of a value of type `Cell[]`.
  std::size_t initial_capacity = 0;  ///< In keys. 0 chooses one that leaves room for the noise.
  mpq_class arena_share{1, 2};       ///< For string keys: the arena's share of ε and of δ.
  ResizeRule rule = ResizeRule::kRebased;
};

/// The calibration of a `PrivateMap`. Build it as `PrivateMap<Key, Value>::Plan`, once for any
/// number of maps and threads.
/// Spec: MAP-PLAN
class MapPlan {
 public:
  [[nodiscard]] const MapOptions& options() const { return options_; }

  /// In keys.
  [[nodiscard]] const ResizePlan& table() const { return table_; }
  [[nodiscard]] std::size_t initial_capacity() const { return initial_capacity_; }

  /// In bytes. Only string keys have an arena.
  [[nodiscard]] const std::optional<ResizePlan>& arena() const { return arena_; }
  [[nodiscard]] std::size_t initial_arena_capacity() const { return initial_arena_capacity_; }

  /// What the table and the arena of a new map reserve.
  [[nodiscard]] std::size_t initial_bytes() const { return initial_bytes_; }

 protected:
  /// What the key and value types mean for memory.
  struct Layout {
    std::size_t slot_bytes;
    bool has_rows;
    std::size_t (*record_bytes)(std::size_t key_bytes, std::size_t row_width);  ///< Or no arena.
  };

  MapPlan(const Budget& budget, const MapOptions& options, const Layout& layout);

 private:
  static MapOptions checked(MapOptions options, const Layout& layout);

  MapOptions options_;
  ResizePlan table_;
  std::optional<ResizePlan> arena_;
  std::size_t initial_capacity_ = 0;
  std::size_t initial_arena_capacity_ = 0;
  std::size_t initial_bytes_ = 0;
};

}  // namespace sidehush
