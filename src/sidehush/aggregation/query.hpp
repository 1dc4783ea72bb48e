#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sidehush {

/// One SUM of a query. The bounds are in the column's own unit, and need no more than `decimals`.
struct SumColumn {
  std::string name;
  /// A client's total in one group is clamped to [low, high].
  mpq_class low;
  mpq_class high;
  /// If set, a client's clamped totals are scaled down until their magnitudes add up to this.
  std::optional<mpq_class> l1{};
  /// Values are integers in units of 10^-decimals, from 0 to 18.
  unsigned decimals = 2;
  /// Whether every row has the value 1, so that a table needs no column of this name.
  bool counts_rows = false;
};

/// Positive weights by which ε and δ are divided.
struct BudgetSplit {
  mpq_class release = 8;
  mpq_class lengths = 1;
  mpq_class memory = 1;
};

/// A GROUP BY SUM. All of it is public, and none of it may be chosen by looking at the data.
struct Query {
  /// The names of the key columns. Keys are byte strings.
  std::vector<std::string> keys;
  std::vector<SumColumn> sums{};
  /// Whether to release the noisy number of clients in each group.
  bool count = false;
  /// K, the most groups that one client adds to.
  std::uint64_t max_groups = 1;
  /// The longest value of one key column. Padding and spare memory grow in step with it.
  std::uint64_t max_key_bytes = 256;
  /// If set, exactly these groups are released, and no threshold is needed.
  std::optional<std::vector<std::vector<std::string>>> domain{};
  BudgetSplit split{};
  std::uint32_t leaves = 1;
  /// Each leaf sends one message to each of this many roots, which share the groups.
  std::uint32_t parts = 1;
  /// Tells this run's messages from those of another run of the same query.
  std::string job{};
};

}  // namespace sidehush
