#pragma once

#include <sidehush/aggregation/client_rows.hpp>
#include <sidehush/io/table_reader.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace sidehush {

struct ClientRowsOptions {
  /// The column of the clients' ids. Spaces round an id are dropped; those round a key are kept.
  std::string user_column;
  /// As for `ClientRows`.
  std::optional<std::uint32_t> only_leaf{};
  /// 0: one a core.
  unsigned threads = 0;
  /// Called on one thread at a time, with 0 if the file's size is not known.
  ProgressListener on_progress{};
};

/// Reads the rest of `table` as the rows of a query. A value that is empty or reads NaN, NA, N/A,
/// NULL or None is missing. Throws InputError for any other that is not a number.
[[nodiscard]] ClientRows read_client_rows(TableReader& table, const QueryPlan& plan,
                                          const ClientRowsOptions& options);

/// The groups that `table` lists in the columns named `keys`, for `Query::domain`.
[[nodiscard]] std::vector<std::vector<std::string>> read_domain(
    TableReader& table, const std::vector<std::string>& keys);

}  // namespace sidehush
