#pragma once

#include <sidehush/aggregation/detail/tff_case.hpp>
#include <sidehush/samplers/random_source.hpp>
#include <sidehush/wire/state.hpp>

#include <optional>
#include <set>

namespace sidehush::detail {

/// One client's groups, as TFF adds them to its table.
struct TffBounded {
  /// Totals are in the output types, and a counter is the number of rows.
  std::vector<StateGroup> groups;
  /// Whether TFF's random choice of groups, or the order of its hash table, shaped the totals.
  bool varies = false;
};

/// TFF's treatment of a contribution, faults included: it clamps from 0, lets NaN through, counts
/// rows for clients, and passes integers through doubles. Only `replay` may use it.
/// Spec: TFF-REPLAY
class TffBounding {
 public:
  explicit TffBounding(const TffConfig& config);

  /// Nothing if TFF refuses the contribution.
  [[nodiscard]] std::optional<TffBounded> bound(const TffContribution& rows,
                                                RandomSource& source) const;

  /// Adds a group's counter and totals to its `cells` in a GroupTable.
  void add(const StateGroup& group, std::span<std::uint64_t> cells) const;

 private:
  [[nodiscard]] bool is_too_long(const TffRow& row) const;
  [[nodiscard]] bool in_domain(const TffRow& row) const;
  [[nodiscard]] std::vector<StateGroup> combine(const TffContribution& rows) const;

  std::vector<TffSum> sums_;
  StateSchema schema_;
  std::vector<std::set<std::string>> domain_;
};

}  // namespace sidehush::detail
