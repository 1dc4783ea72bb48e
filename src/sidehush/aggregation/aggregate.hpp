#pragma once

#include <sidehush/aggregation/client_rows.hpp>
#include <sidehush/aggregation/root.hpp>

#include <vector>

namespace sidehush {

struct QueryResult {
  /// Sorted by key. This is what the budget covers.
  std::vector<ReleasedGroup> groups;
  /// NOT private.
  OperatorCounts counts;
};

/// Runs the whole query in this process: its leaves on up to `threads` threads (0: one a core),
/// then its roots. The result does not depend on the number of threads. `on_progress` is called
/// on the calling thread. Throws std::invalid_argument if the machine cannot hold the messages.
/// Spec: QUERY-DP
[[nodiscard]] QueryResult aggregate(const ClientRows& rows, RandomSource& source,
                                    unsigned threads = 0, const ProgressListener& on_progress = {});

}  // namespace sidehush
