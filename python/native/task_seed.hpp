#pragma once

#include <sidehush/aggregation/query_plan.hpp>
#include <sidehush/samplers/random_source.hpp>
#include <sidehush/wire/sealing_key.hpp>

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush::python {

/// The key that seals the messages of the job with this secret, which has 32 bytes.
/// Spec: RETRY-NONCE
[[nodiscard]] SealingKey sealing_key_of(std::string_view secret);

/// All the randomness of one leaf or root, as a function of the job's secret, the query, the task
/// and the task's input: a multiset of items.
/// Spec: RETRY-SEED
class TaskSeed {
 public:
  /// `role` is "leaf" or "root", and `index` says which one.
  TaskSeed(std::string_view secret, const QueryPlan& plan, std::string_view role,
           std::uint32_t index);

  /// Takes one item of the input, as a list of fields.
  void add(std::span<const std::string_view> fields);

  /// A stream that does not depend on the order in which the items came.
  [[nodiscard]] SeededRandom source();

 private:
  SeededRandom::Key task_key_;
  SeededRandom::Key item_key_;
  std::vector<std::array<std::uint64_t, 2>> item_hashes_;
  std::string item_;
};

/// The bytes of an object, in the machine's order.
template <typename Value>
[[nodiscard]] std::string_view bytes_of(std::span<Value> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

}  // namespace sidehush::python
