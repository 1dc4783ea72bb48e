#include <sidehush/aggregation/detail/group_table.hpp>
#include <sidehush/aggregation/detail/tff_bounding.hpp>
#include <sidehush/aggregation/detail/tff_replay.hpp>
#include <sidehush/wire/detail/envelope.hpp>
#include <sidehush/wire/frame.hpp>

#include <algorithm>
#include <array>

namespace sidehush::detail {
namespace {

/// The leaf's table, listing its groups in order of arrival as TFF's does.
class ArrivalTable {
 public:
  ArrivalTable(const StateSchema& schema, const TffBounding& bounding, RandomSource& source)
      : schema_(&schema), bounding_(&bounding), table_(table_plan(schema), source) {}

  [[nodiscard]] std::size_t size() const { return arrivals_.size(); }

  void add(const StateGroup& group) {
    const std::array key{pack_keys(schema_->keys, group.keys)};
    const bool is_new = !table_.contains(key[0]);
    (void)table_.contribute(key, [&](std::size_t, std::span<std::uint64_t> cells) {
      if (is_new) arrivals_.emplace_back(group.keys, cells);
      bounding_->add(group, cells);
    });
  }

  [[nodiscard]] std::vector<StateGroup> groups() const {
    std::vector<StateGroup> groups;
    groups.reserve(size());
    for (const auto& [keys, cells] : arrivals_) {
      const GroupView group = view_group({}, cells);
      groups.push_back({keys, {group.totals.begin(), group.totals.end()}, group.counter});
    }
    return groups;
  }

 private:
  static GroupTable::Plan table_plan(const StateSchema& schema) {
    // A replay protects nobody, so any budget will do, and a large one reserves little.
    return GroupTable::Plan(
        Budget(1000, mpq_class(1, 2)),
        MapOptions{.max_keys = 1,
                   .max_key_bytes = std::max<std::size_t>(max_packed_length(schema), 1),
                   .row_width = kFirstTotalCell + schema.sums.size()});
  }

  const StateSchema* schema_;
  const TffBounding* bounding_;
  GroupTable table_;
  std::vector<std::pair<std::vector<std::string>, std::span<const std::uint64_t>>> arrivals_;
};

std::vector<std::string> encode_tff_parts(const StateSchema& schema, const State& state,
                                          std::uint64_t count) {
  if (schema.keys.empty() && state.groups.empty()) {
    throw std::invalid_argument("TFF cannot partition a state with no keys and no rows");
  }
  std::vector<State> parts(count, State{.inputs = state.inputs, .groups = {}});
  for (const StateGroup& group : state.groups) {
    parts[tff_part(schema.keys, group.keys, count)].groups.push_back(group);
  }
  std::vector<std::string> encoded;
  encoded.reserve(count);
  for (const State& part : parts) encoded.push_back(encode_state(schema, part));
  return encoded;
}

}  // namespace

Replay replay(const TffCase& input, RandomSource& source) {
  const StateSchema schema = tff_schema(input.config);
  const TffBounding bounding(input.config);
  Replay result;
  ArrivalTable merged(schema, bounding, source);
  for (const TffLeaf& leaf : input.leaves) {
    ArrivalTable table(schema, bounding, source);
    for (const TffContribution& rows : leaf) {
      const std::optional<TffBounded> bounded = bounding.bound(rows, source);
      if (!bounded) {
        result.rejected.push_back(result.state.inputs + result.rejected.size());
        continue;
      }
      ++result.state.inputs;
      const std::size_t before = table.size();
      for (const StateGroup& group : bounded->groups) table.add(group);
      const bool in_hash_order = rows.size() > schema.max_groups && table.size() > before + 1;
      if (bounded->varies || in_hash_order) result.deterministic = false;
    }
    for (const StateGroup& group : table.groups()) merged.add(group);
  }
  result.state.groups = merged.groups();
  result.unpadded = encode_state(schema, result.state);
  if (input.parts) result.parts = encode_tff_parts(schema, result.state, *input.parts);
  return result;
}

Inspection inspect(const TffConfig& config, std::string message) {
  Inspection inspection;
  inspection.message_length = message.size();
  std::string_view state = message;
  const bool enveloped = has_envelope(message);
  if (enveloped) {
    (void)open_envelope(message, std::nullopt);
    state.remove_prefix(kEnvelopeBytes);
  }
  if (enveloped || tff_pads(config)) {
    const FrameContents contents = split_frame(state);
    state = contents.state;
    inspection.padding_length = contents.padding_length;
  }
  inspection.unpadded_length = state.size();
  inspection.state = decode_state(tff_schema(config), state);
  return inspection;
}

}  // namespace sidehush::detail
