#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace sidehush::detail {

/// One observation, as packed cells (see cells.hpp).
using Row = std::span<const double>;

/// A list of rows of one width, each with a count.
class Rows {
 public:
  explicit Rows(std::size_t width) : width_(width) {}

  void append(Row row, std::uint64_t count) {
    cells_.insert(cells_.end(), row.begin(), row.end());
    counts_.push_back(count);
    total_ += count;
  }
  void increase(std::size_t index, std::uint64_t count) {
    counts_[index] += count;
    total_ += count;
  }

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::size_t size() const { return counts_.size(); }
  [[nodiscard]] Row row(std::size_t index) const {
    return Row(cells_).subspan(index * width_, width_);
  }
  [[nodiscard]] std::uint64_t count(std::size_t index) const { return counts_[index]; }
  /// The sum of the counts.
  [[nodiscard]] std::uint64_t total() const { return total_; }

 private:
  std::size_t width_;
  std::vector<double> cells_;
  std::vector<std::uint64_t> counts_;
  std::uint64_t total_ = 0;
};

/// Counts rows, keeping each distinct one once, in order of first appearance.
/// The index is four bytes a slot and holds no pointers, so a counter can be copied and moved.
class RowCounter {
 public:
  explicit RowCounter(std::size_t width) : rows_(width), slots_(kFirstSlots, kFree) {}

  /// Returns the row's position in rows().
  std::size_t add(Row row, std::uint64_t count);
  [[nodiscard]] std::optional<std::size_t> find(Row row) const;
  [[nodiscard]] const Rows& rows() const { return rows_; }

 private:
  static constexpr std::size_t kFirstSlots = 16;
  static constexpr std::uint32_t kFree = UINT32_MAX;

  /// The slot that holds `row`, or the free one where it belongs.
  [[nodiscard]] std::size_t slot_of(Row row) const;
  void grow();

  Rows rows_;
  std::vector<std::uint32_t> slots_;
};

}  // namespace sidehush::detail
