#pragma once

#include <sidehush/aggregation/detail/calibration.hpp>
#include <sidehush/containers/write_result.hpp>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// Bounds one contribution at a time, in scratch memory whose size the query fixes.
/// Spec: LEAF-BOUNDING
class BoundedRows {
 public:
  explicit BoundedRows(const Calibration& plan)
      : plan_(&plan),
        key_count_(plan.schema.keys.size()),
        sum_count_(plan.bounds.size()),
        key_bytes_(plan.schema.max_groups * max_packed_length(plan.schema)),
        keys_(plan.schema.max_groups),
        rows_(plan.schema.max_groups),
        clamped_(plan.schema.max_groups) {}

  /// Packs the keys of the rows that the domain allows; of none, if it refuses the contribution.
  Refusal pack(std::span<const std::string_view> keys) {
    size_ = 0;
    if (keys.size() > rows_.size() * key_count_) return Refusal::kTooManyKeys;
    for (const std::string_view key : keys) {
      if (key.size() > plan_->schema.max_string_length) return Refusal::kKeyTooLong;
    }
    char* end = key_bytes_.data();
    for (std::size_t row = 0; !keys.empty(); ++row, keys = keys.subspan(key_count_)) {
      const char* const start = end;
      for (const auto key : keys.first(key_count_)) end = pack_key(end, ValueType::kString, key);
      keys_[size_] = {start, end};
      rows_[size_].number = row;
      if (plan_->allows(keys_[size_])) ++size_;
    }
    return Refusal::kNone;
  }

  [[nodiscard]] std::span<const std::string_view> keys() const { return {keys_.data(), size_}; }

  /// Notes where the table keeps the group of `keys()[position]`.
  void locate(std::size_t position, std::span<std::uint64_t> cells) {
    rows_[position].cells = cells.data();
  }

  /// Adds the client to each located group, with its bounded share of `values`.
  void add_to_groups(std::span<const std::int64_t> values) {
    if (size_ == 1) {
      add_lone_row(values);
      return;
    }
    const std::span rows(rows_.data(), size_);
    std::ranges::sort(rows, {}, &Row::cells);
    for (std::size_t row = 0; row < size_; ++row) {
      if (ends_group(row)) ++rows[row].cells[kCounterCell];
    }
    for (std::size_t sum = 0; sum < sum_count_; ++sum) add_sum(sum, values);
  }

 private:
  struct Row {
    std::uint64_t* cells = nullptr;
    std::size_t number = 0;
  };

  [[nodiscard]] bool ends_group(std::size_t row) const {
    return row + 1 == size_ || rows_[row + 1].cells != rows_[row].cells;
  }

  /// The commonest case. Scaling a lone total to the L1 bound is clamping it.
  void add_lone_row(std::span<const std::int64_t> values) {
    const Row row = rows_[0];
    ++row.cells[kCounterCell];
    for (std::size_t sum = 0; sum < sum_count_; ++sum) {
      const SumBounds& bounds = plan_->bounds[sum];
      std::int64_t value =
          std::clamp(values[row.number * sum_count_ + sum], bounds.low, bounds.high);
      if (bounds.l1) value = std::clamp(value, -*bounds.l1, *bounds.l1);
      row.cells[kFirstTotalCell + sum] += static_cast<std::uint64_t>(value);
    }
  }

  void add_sum(std::size_t sum, std::span<const std::int64_t> values) {
    const SumBounds& bounds = plan_->bounds[sum];
    Int128 total = 0;
    Int128 norm = 0;
    for (std::size_t row = 0; row < size_; ++row) {
      total += values[rows_[row].number * sum_count_ + sum];
      clamped_[row] = 0;
      if (!ends_group(row)) continue;
      clamped_[row] = static_cast<std::int64_t>(std::clamp<Int128>(total, bounds.low, bounds.high));
      norm += std::abs(clamped_[row]);
      total = 0;
    }
    const bool scaled = bounds.l1 && norm > *bounds.l1;
    for (std::size_t row = 0; row < size_; ++row) {
      // Division rounds towards zero, so the scaled norm is within the bound.
      const Int128 value = scaled ? Int128{clamped_[row]} * *bounds.l1 / norm : clamped_[row];
      rows_[row].cells[kFirstTotalCell + sum] += static_cast<std::uint64_t>(value);
    }
  }

  const Calibration* plan_;
  std::size_t key_count_;
  std::size_t sum_count_;
  std::vector<char> key_bytes_;
  std::vector<std::string_view> keys_;
  std::vector<Row> rows_;
  std::vector<std::int64_t> clamped_;
  std::size_t size_ = 0;
};

}  // namespace sidehush::detail
