#pragma once

#include <sidehush/aggregation/query_plan.hpp>
#include <sidehush/containers/write_result.hpp>
#include <sidehush/samplers/random_source.hpp>
#include <sidehush/wire/sealing_key.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush {

/// Accumulates contributions so that neither its memory nor its messages' lengths give one away.
/// Each client must reach one leaf, once. The same contributions in the same order, with the same
/// random bytes, give the same messages.
/// Spec: LEAF-MEMORY, LEAF-REPEATABLE
class Leaf {
 public:
  /// `index` is below the query's number of leaves. `source` must outlive the leaf.
  Leaf(QueryPlan plan, std::uint32_t index, RandomSource& source);
  Leaf(const Leaf&) = delete;
  Leaf& operator=(const Leaf&) = delete;
  Leaf(Leaf&& other) noexcept;
  Leaf& operator=(Leaf&& other) noexcept;
  ~Leaf();

  /// Takes one client's rows, laid end to end: the keys of each row, and its values in fixed
  /// point. Rows of one group are added up, then bounded. A contribution with more than K rows or
  /// too long a key is refused, and counts as an empty one; which it was is not private.
  /// Spec: LEAF-BOUNDING, LEAF-REFUSAL
  WriteResult add(std::span<const std::string_view> keys, std::span<const std::int64_t> values);

  /// One padded message for each part, sealed if there is a key. A second draw of the padding
  /// would spend the budget again, so any further use of the leaf throws std::logic_error.
  /// Spec: PARTITION-DP, MESSAGE-ORDER
  [[nodiscard]] std::vector<std::string> finish(const std::optional<SealingKey>& key = {});

 private:
  class Accumulator;
  std::unique_ptr<Accumulator> accumulator_;
};

/// The part of an unsealed message that TensorFlow Federated would send: all but the envelope.
[[nodiscard]] std::string bare_frame(std::string message);

}  // namespace sidehush
