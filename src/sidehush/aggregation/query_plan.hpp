#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/aggregation/query.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush {

namespace detail {
struct Calibration;
}

/// One thing that an observer sees, its share of the budget, and the noise that this buys.
struct LedgerEntry {
  std::string name;
  mpq_class epsilon;
  mpq_class delta;
  /// In the unit of what is seen: the column's, clients, bytes or keys.
  mpq_class sensitivity;
  /// Of the discrete Laplace noise, in the same unit.
  mpq_class scale;
  /// The mean padding of a message, or the spare room in memory.
  std::optional<mpz_class> shift{};
};

/// Where a query's budget goes. The entries add up to it exactly.
/// Spec: QUERY-LEDGER
struct Ledger {
  std::vector<LedgerEntry> entries;
  /// The noisy count of clients from which a group is released; nothing with a domain.
  std::optional<std::int64_t> threshold;
  /// The most clients whose totals are sure to fit. Leaves and roots refuse more.
  std::uint64_t max_clients = 0;
};

/// A query, checked and calibrated to one budget that covers the release, the lengths of the
/// messages and the leaves' memory. Immutable: copies are cheap, and threads may share one.
/// Spec: QUERY-DP
class QueryPlan {
 public:
  /// Throws std::invalid_argument for a bad query, for δ = 0, and for a plan whose numbers could
  /// overflow or whose padding or spare memory could not be allocated.
  /// Spec: SUMS-EXACT
  QueryPlan(Query query, const Budget& budget);

  [[nodiscard]] const Query& query() const;
  [[nodiscard]] const Ledger& ledger() const;

  /// The header of the result: the keys, the sums, then `count` if it was asked for. A name that
  /// is taken gets underscores at its end.
  [[nodiscard]] std::vector<std::string> columns() const;

  /// The leaf of the client with this id.
  /// Spec: CLIENT-ROUTING
  [[nodiscard]] std::uint32_t leaf_of(std::string_view client) const;

  /// For the library's own use.
  [[nodiscard]] const detail::Calibration& calibration() const { return *calibration_; }

 private:
  std::shared_ptr<const detail::Calibration> calibration_;
};

}  // namespace sidehush
