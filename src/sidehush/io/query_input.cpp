#include <sidehush/aggregation/fixed_point.hpp>
#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/query_input.hpp>

#include <algorithm>
#include <mutex>
#include <thread>

namespace sidehush {
namespace {

std::vector<std::size_t> find_columns(const TableReader& table,
                                      const std::vector<std::string>& names) {
  std::vector<std::size_t> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) columns.push_back(table.column(name));
  return columns;
}

/// Where a query's columns are in a table.
struct QueryColumns {
  struct Sum {
    /// Nothing if every row counts 1.
    std::optional<std::size_t> column;
    unsigned decimals = 0;

    [[nodiscard]] std::optional<std::int64_t> read(const Row& row) const {
      if (!column) return to_fixed_point("1", decimals);
      if (const auto numeral = row.try_decimal(*column)) return to_fixed_point(*numeral, decimals);
      if (!detail::names_missing_value(row.trimmed(*column)))
        row.reject(*column, "is not a number");
      return std::nullopt;
    }
  };

  QueryColumns(const TableReader& table, const Query& query, const std::string& user_column)
      : user(table.column(user_column)), keys(find_columns(table, query.keys)) {
    for (const SumColumn& sum : query.sums) {
      sums.push_back(
          {sum.counts_rows ? std::nullopt : std::optional(table.column(sum.name)), sum.decimals});
    }
  }

  void add_block(RowBlock& block, ClientRows& rows) const {
    std::vector<std::string_view> key_cells(keys.size());
    std::vector<std::optional<std::int64_t>> values(sums.size());
    while (const Row* row = block.next()) {
      for (std::size_t key = 0; key < keys.size(); ++key) key_cells[key] = (*row)[keys[key]];
      for (std::size_t sum = 0; sum < sums.size(); ++sum) values[sum] = sums[sum].read(*row);
      rows.add(row->trimmed(user), key_cells, values);
    }
  }

  std::size_t user;
  std::vector<std::size_t> keys;
  std::vector<Sum> sums;
};

/// On cache lines of its own, as its thread writes to it for every row.
struct alignas(128) WorkerRows {
  std::optional<ClientRows> rows;
};

}  // namespace

ClientRows read_client_rows(TableReader& table, const QueryPlan& plan,
                            const ClientRowsOptions& options) {
  const QueryColumns columns(table, plan.query(), options.user_column);
  const unsigned threads =
      options.threads > 0 ? options.threads : std::max(std::thread::hardware_concurrency(), 1U);
  std::vector<WorkerRows> workers(threads);
  std::mutex progress;
  table.for_each_block(threads, [&](unsigned worker, RowBlock& block) {
    std::optional<ClientRows>& rows = workers[worker].rows;
    if (!rows) rows.emplace(plan, options.only_leaf);
    columns.add_block(block, *rows);
    const std::scoped_lock lock(progress);
    if (options.on_progress) options.on_progress(table.progress().value_or(0));
  });
  ClientRows all(plan, options.only_leaf);
  for (WorkerRows& worker : workers) {
    if (worker.rows) all.merge(std::move(*worker.rows));
  }
  return all;
}

std::vector<std::vector<std::string>> read_domain(TableReader& table,
                                                  const std::vector<std::string>& keys) {
  const std::vector<std::size_t> columns = find_columns(table, keys);
  std::vector<std::vector<std::string>> groups;
  while (const Row* row = table.next()) {
    std::vector<std::string>& group = groups.emplace_back();
    for (const std::size_t column : columns) group.emplace_back((*row)[column]);
  }
  return groups;
}

}  // namespace sidehush
