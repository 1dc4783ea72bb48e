#pragma once

// Schemas and states that are steered to where a varint gains a byte.

#include <sidehush/wire/detail/field_length.hpp>
#include <sidehush/wire/state.hpp>

#include <rapidcheck.h>

#include <algorithm>
#include <cstring>
#include <initializer_list>

namespace sidehush::test {

/// Uniform on 0 … last, whatever RapidCheck's size.
inline std::uint64_t pick_up_to(std::uint64_t last) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::uint64_t>(0, last + 1));
}

template <typename T = std::uint64_t>
T pick_one(std::initializer_list<std::type_identity_t<T>> choices) {
  return choices.begin()[pick_up_to(choices.size() - 1)];
}

inline StateSchema pick_schema() {
  using enum ValueType;
  StateSchema schema;
  schema.keys.resize(pick_one({1, 1, 2, 2, 4}));
  for (ValueType& key : schema.keys) {
    key =
        pick_one<ValueType>({kString, kString, kString, kFloat, kDouble, kInt32, kInt64, kUint64});
  }
  schema.sums.resize(pick_one({0, 1, 2, 3, 8}));
  for (ValueType& sum : schema.sums) {
    sum = pick_one<ValueType>({kFloat, kDouble, kInt32, kInt64, kUint64});
  }
  schema.max_groups = pick_one({1, 1, 1, 2, 8, 16, 64, 130});
  schema.max_string_length = pick_one({2, 8, 124, 127, 128, 256});
  schema.counter_step = pick_one({0, 0, 1, 38, 200});
  return schema;
}

/// A group whose first key spells `number`, which is below 2^16.
inline StateGroup numbered_group(const StateSchema& schema, std::uint64_t number,
                                 std::uint64_t string_length, std::uint64_t counter) {
  StateGroup group{
      {}, std::vector(schema.sums.size(), number), schema.counter_step > 0 ? counter : 0};
  for (const ValueType type : schema.keys) {
    const bool is_text = type == ValueType::kString;
    group.keys.emplace_back(is_text ? string_length : detail::fixed_width(type), '\xff');
  }
  group.keys[0].resize(std::max<std::size_t>(group.keys[0].size(), 2));
  std::memcpy(group.keys[0].data(), &number, 2);
  return group;
}

/// Its columns end a little short of 2^7 or 2^14 bytes, or its groups short of 2^7.
inline State pick_state(const StateSchema& schema) {
  const std::uint64_t length =
      std::min(pick_one({0, 2, 7, 127, 128, 256}), schema.max_string_length);
  const std::uint64_t width = pick_one({1, 4, 8, detail::max_width(ValueType::kString, length)});
  const std::uint64_t boundary =
      pick_one({0, 127, 127, 127, 16383}) / std::max(width, pick_one({1, 8}));
  const std::uint64_t groups =
      std::min<std::uint64_t>(boundary - std::min(boundary, pick_one({0, 0, 1, 7})), 2100);
  const std::uint64_t counter = pick_one({1, 127, 16383});
  State state{.inputs = pick_one({1, 127, 128, 16384, ~std::uint64_t{0}}), .groups = {}};
  for (std::uint64_t number = 0; number < groups; ++number) {
    state.groups.push_back(numbered_group(schema, number, length, counter));
  }
  return state;
}

/// `state` after one more contribution, which mostly brings as many bytes as it may.
inline State pick_growth(const StateSchema& schema, State state, std::uint64_t first_number) {
  const std::uint64_t most = schema.max_groups;
  const std::uint64_t fresh = pick_one({0, most, most, pick_up_to(most)});
  for (std::size_t old = 0; old < std::min(most - fresh, state.groups.size()); ++old) {
    state.groups[old].counter += schema.counter_step;
  }
  const std::uint64_t longest = schema.max_string_length;
  const std::uint64_t length = pick_one({longest, longest, pick_up_to(longest)});
  for (std::uint64_t number = first_number; number < first_number + fresh; ++number) {
    state.groups.push_back(numbered_group(schema, number, length, schema.counter_step));
  }
  return state;
}

}  // namespace sidehush::test
