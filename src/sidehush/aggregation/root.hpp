#pragma once

#include <sidehush/aggregation/query_plan.hpp>
#include <sidehush/samplers/random_source.hpp>
#include <sidehush/wire/sealing_key.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace sidehush {

/// One row of a query's result.
struct ReleasedGroup {
  std::vector<std::string> keys;
  /// The noisy sums, in fixed point, then the noisy count of clients if the query asks for it.
  std::vector<std::int64_t> values;

  friend auto operator<=>(const ReleasedGroup&, const ReleasedGroup&) = default;
};

/// Merges the leaves' messages for one part, and releases that part's groups. It keeps the
/// messages, and nothing else whose size depends on them.
/// Spec: ROOT-MEMORY
class Root {
 public:
  /// With a key, it takes only messages that were sealed with it.
  explicit Root(QueryPlan plan, std::uint32_t part = 0, const std::optional<SealingKey>& key = {});
  Root(const Root&) = delete;
  Root& operator=(const Root&) = delete;
  Root(Root&& other) noexcept;
  Root& operator=(Root&& other) noexcept;
  ~Root();

  /// Throws std::invalid_argument, and changes nothing, if the message is repeated, damaged,
  /// tampered with, for another query or part, or not what a leaf could have written.
  /// Spec: ROOT-REFUSAL
  void add(std::string message);

  /// The groups, sorted by key. Throws std::invalid_argument, and changes nothing, while a leaf's
  /// message is missing. A second release would spend the budget again, so after the first any
  /// use of the root throws std::logic_error.
  /// Spec: RELEASE-DP, RELEASE-THRESHOLD, RELEASE-DOMAIN
  [[nodiscard]] std::vector<ReleasedGroup> release(RandomSource& source);

 private:
  struct Inbox;
  std::unique_ptr<Inbox> inbox_;
};

}  // namespace sidehush
