#pragma once

#include <sidehush/aggregation/leaf.hpp>
#include <sidehush/aggregation/query_plan.hpp>

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

namespace sidehush {

namespace detail {
class RowStore;
}

/// What was left out or changed on the clients' side. These counts are exact and NOT private:
/// they are for the operator, who holds the rows anyway.
struct OperatorCounts {
  std::uint64_t rows = 0;
  std::uint64_t rows_without_client = 0;
  std::uint64_t rows_of_other_leaves = 0;
  std::uint64_t rows_with_long_key = 0;
  std::uint64_t rows_outside_domain = 0;
  std::uint64_t missing_values = 0;
  std::uint64_t clients = 0;
  /// Groups of a client beyond its K.
  std::uint64_t groups_dropped = 0;
  /// Totals of a client in one group that lay outside [low, high].
  std::uint64_t totals_clamped = 0;

  OperatorCounts& operator+=(const OperatorCounts& other);
};

/// Hears what share of some work is done. It may throw, to stop that work.
using ProgressListener = std::function<void(double)>;

/// Stands in for the clients' devices: takes a table's rows in any order, and makes one
/// contribution of each client's. Its own memory and time are outside the guarantee.
/// Spec: CLIENT-BOUNDING, CLIENT-ROUTING
class ClientRows {
 public:
  /// With `only_leaf`, it skips the clients that the plan sends to other leaves.
  explicit ClientRows(QueryPlan plan, std::optional<std::uint32_t> only_leaf = {});
  ClientRows(const ClientRows&) = delete;
  ClientRows& operator=(const ClientRows&) = delete;
  ClientRows(ClientRows&& other) noexcept;
  ClientRows& operator=(ClientRows&& other) noexcept;
  ~ClientRows();

  /// Takes one row: a key for each key column, and a value in fixed point for each sum. A missing
  /// value adds nothing. A row with an empty id, too long a key or a group outside the domain is
  /// skipped, but in the last two cases its client still contributes, if only an empty list.
  void add(std::string_view client, std::span<const std::string_view> keys,
           std::span<const std::optional<std::int64_t>> values);

  /// Takes over the rows of `other`, which has the same plan.
  void merge(ClientRows other);

  [[nodiscard]] const QueryPlan& plan() const { return plan_; }

  /// The counts that `add` keeps. The rest come from `feed`.
  [[nodiscard]] const OperatorCounts& counts() const { return counts_; }

  /// Gives `leaf` one contribution from each client: its rows added up by group, and K of those
  /// groups, chosen with `source`. With `only_leaf`, only from the clients that the plan sends
  /// there. The order in which the rows came makes no difference. Threads may feed at once.
  /// Spec: LEAF-REPEATABLE
  OperatorCounts feed(Leaf& leaf, RandomSource& source, std::optional<std::uint32_t> only_leaf = {},
                      const ProgressListener& on_progress = {}) const;

 private:
  [[nodiscard]] std::string_view usable_key(std::span<const std::string_view> keys);

  QueryPlan plan_;
  std::optional<std::uint32_t> only_leaf_;
  std::unique_ptr<detail::RowStore> store_;
  std::string packed_key_;
  OperatorCounts counts_;
};

}  // namespace sidehush
