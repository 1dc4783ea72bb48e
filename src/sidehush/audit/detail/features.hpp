#pragma once

#include <cstddef>
#include <vector>

#include <sidehush/audit/detail/pool.hpp>

namespace sidehush::detail {

/// The cell in one column.
[[nodiscard]] FeaturePointer column_feature(const Schema& schema, std::size_t column);

/// Formulas in which a leak tends to show: low bits and remainders of a column, differences of
/// neighbouring columns, and a row's sum, extremes and number of filled cells.
/// Spec: AUDIT-SEARCH
[[nodiscard]] std::vector<FeaturePointer> derived_features(const Schema& schema, const Pool& pool);

/// Fisher's discriminant of the columns that always hold finite numbers: the weighted sum that best
/// tells the inputs apart if the noise is normal, however it is correlated. Null if there is none.
[[nodiscard]] FeaturePointer linear_discriminant(const Schema& schema, const Pool& pool);

/// Estimates of how much likelier a row is under the pool's first input than its second: by exact
/// row, as a sum over the columns, and as a linear form.
/// Spec: AUDIT-SEARCH
[[nodiscard]] std::vector<FeaturePointer> fitted_scores(const Schema& schema, const Pool& pool);

}  // namespace sidehush::detail
