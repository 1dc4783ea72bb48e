#pragma once

#include <sidehush/io/table_reader.hpp>

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// The points low, low + step, …, the last of which is high. It must not depend on the data.
/// Spec: QUANTILE-COMMAND
class Grid {
 public:
  /// The default step is the largest power of ten up to 1 that gives at least 100 steps, made
  /// coarser if that is more than a million. Throws std::invalid_argument unless low < high and
  /// there are from 1 to kMostQuantileSteps steps.
  Grid(mpq_class low, mpq_class high, const std::optional<mpq_class>& step);

  [[nodiscard]] const mpq_class& step() const { return step_; }
  [[nodiscard]] std::int64_t last_index() const { return last_index_; }
  [[nodiscard]] mpq_class point(std::int64_t index) const;

  /// The first point that is at least `value`, or else the last.
  [[nodiscard]] std::int64_t index_of(const mpq_class& value) const;

 private:
  mpq_class low_;
  mpq_class high_;
  mpq_class step_;
  std::int64_t last_index_ = 0;
};

struct GridColumn {
  std::vector<std::int64_t> indices;
  std::uint64_t missing = 0;  ///< Cells that are empty, or say NaN, NA, N/A, null or None.
};

/// Reads the rest of the table. Throws InputError at a cell that is no number and not missing.
[[nodiscard]] GridColumn read_grid_column(TableReader& table, std::string_view name,
                                          const Grid& grid);

}  // namespace sidehush::detail
