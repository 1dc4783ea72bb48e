#pragma once

#include <sidehush/accounting/rational.hpp>
#include <sidehush/aggregation/aggregate.hpp>
#include <sidehush/aggregation/detail/calibration.hpp>
#include <sidehush/wire/frame.hpp>
#include <sidehush/wire/state.hpp>

#include <algorithm>
#include <map>

namespace sidehush::test {

/// One string key and one sum of whole numbers.
inline Query sum_query(std::int64_t low, std::int64_t high, std::uint64_t max_groups = 1) {
  return {.keys = {"key"},
          .sums = {{.name = "value", .low = low, .high = high, .decimals = 0}},
          .max_groups = max_groups,
          .max_key_bytes = 8};
}

/// So large that no noise is ever seen.
inline Budget no_noise() { return {parse_rational("1e20"), parse_rational("1e-4")}; }

using KeyedValues = std::vector<std::pair<std::string, std::int64_t>>;

inline WriteResult add_client(Leaf& leaf, const KeyedValues& rows) {
  std::vector<std::string_view> keys;
  std::vector<std::int64_t> values;
  for (const auto& [key, value] : rows) {
    keys.emplace_back(key);
    values.push_back(value);
  }
  return leaf.add(keys, values);
}

inline std::vector<std::string> run_leaf(const QueryPlan& plan,
                                         const std::vector<KeyedValues>& clients,
                                         RandomSource& source, std::uint32_t index = 0) {
  Leaf leaf(plan, index, source);
  for (const KeyedValues& client : clients) add_client(leaf, client);
  return leaf.finish();
}

/// What a faulty leaf could send: any state, with a right envelope, padded to at least `length`.
inline std::string message_holding(const QueryPlan& plan, const State& state,
                                   detail::Address address, std::size_t length = 0) {
  const std::string bytes = encode_state(plan.calibration().schema, state);
  std::string message = std::string(detail::kEnvelopeBytes, '\0') + bytes;
  message.resize(std::max(length, message.size() + kFrameTrailerBytes));
  pad_frame(std::span(message).subspan(detail::kEnvelopeBytes), bytes.size());
  address.query = plan.calibration().digest;
  detail::close_envelope(message, address);
  return message;
}

inline State state_in(const QueryPlan& plan, const std::string& message) {
  return decode_state(plan.calibration().schema, split_frame(bare_frame(message)).state);
}

/// Each group's first total.
inline std::map<std::string, std::int64_t> totals_in(const QueryPlan& plan,
                                                     const std::string& message) {
  std::map<std::string, std::int64_t> totals;
  for (const StateGroup& group : state_in(plan, message).groups) {
    totals[group.keys[0]] = static_cast<std::int64_t>(group.totals[0]);
  }
  return totals;
}

inline std::vector<ReleasedGroup> run_query(const QueryPlan& plan,
                                            const std::vector<KeyedValues>& clients,
                                            RandomSource& source) {
  Root root(plan);
  root.add(run_leaf(plan, clients, source)[0]);
  return root.release(source);
}

}  // namespace sidehush::test
