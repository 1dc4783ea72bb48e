#pragma once

#include <sidehush/aggregation/detail/domain.hpp>
#include <sidehush/aggregation/detail/group_table.hpp>
#include <sidehush/aggregation/detail/sum_bounds.hpp>
#include <sidehush/aggregation/query_plan.hpp>
#include <sidehush/mechanisms/padding.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/wire/detail/envelope.hpp>

#include <optional>
#include <vector>

namespace sidehush::detail {

/// The three shares of a query's budget.
struct Shares {
  Budget release;
  Budget lengths;
  Budget memory;
};

/// What a QueryPlan holds: all that leaves and roots need, worked out once.
struct Calibration {
  Calibration(Query asked, const Budget& budget);

  /// Whether a group may be stored and released.
  [[nodiscard]] bool allows(std::string_view packed_key) const {
    return !domain || domain->contains(packed_key);
  }

  /// Throws std::invalid_argument if the totals of so many clients could overflow.
  void require_room_for(std::uint64_t clients) const {
    if (clients > ledger.max_clients) refuse_clients();
  }

  Query query;
  StateSchema schema;
  std::vector<SumBounds> bounds;
  std::optional<Domain> domain;
  Shares shares;
  PaddingPlan padding;
  Padder padder;
  GroupTable::Plan table;
  Digest digest;

  std::vector<FixedTimeLaplace> sum_noise;
  /// Nothing if the count is neither released nor compared with a threshold.
  std::optional<FixedTimeLaplace> count_noise;
  Ledger ledger;

 private:
  void calibrate_release();
  void record_side_channels();
  [[noreturn]] void refuse_clients() const;
};

/// Identifies a query, with its budget and its layout, in the envelope.
/// Spec: ENVELOPE-FORMAT
[[nodiscard]] Digest query_digest(const Query& query, const std::optional<Domain>& domain,
                                  const Shares& shares);

}  // namespace sidehush::detail
