#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include <sidehush/audit/detail/rows.hpp>

namespace sidehush::detail {

/// The rows of one input that the search may see.
struct SearchRows {
  /// Scores are fitted on `fit` and given their thresholds on `tune`. Plain events use both.
  Rows fit;
  Rows tune;
};

struct SplitRows {
  SearchRows search;
  Rows test;
};

/// Sends each counted run to one part, independently. The coins come from a hash of the seed, the
/// input's label and `rows`. Each search part is thinned to about `most_distinct` distinct rows.
/// Spec: AUDIT-SPLIT
[[nodiscard]] SplitRows split_rows(const Rows& rows, std::string_view input, std::uint64_t seed,
                                   std::size_t most_distinct);

}  // namespace sidehush::detail
