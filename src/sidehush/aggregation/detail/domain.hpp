#pragma once

#include <sidehush/aggregation/detail/group_order.hpp>
#include <sidehush/wire/schema.hpp>

#include <absl/container/flat_hash_set.h>

#include <string>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// The groups that a query lists, each once: one that was released twice would cost twice.
/// Spec: RELEASE-DOMAIN
class Domain {
 public:
  /// Throws std::invalid_argument if there is no group, or one does not fit `schema`.
  Domain(const std::vector<std::vector<std::string>>& groups, const StateSchema& schema);
  Domain(const Domain&) = delete;
  Domain& operator=(const Domain&) = delete;
  Domain(Domain&&) = default;
  Domain& operator=(Domain&&) = default;
  ~Domain() = default;

  [[nodiscard]] bool contains(std::string_view packed_key) const;
  [[nodiscard]] const std::vector<OrderedKey>& in_order() const { return in_order_; }

 private:
  absl::flat_hash_set<std::string> packed_;
  std::vector<OrderedKey> in_order_;
};

}  // namespace sidehush::detail
