// The lengths of states and messages, and the bounds on their change, against the models.

#include "model/picks.hpp"
#include "wire/state_generators.hpp"

#include <sidehush/aggregation/leaf.hpp>
#include <sidehush/mechanisms/padding.hpp>
#include <sidehush/wire/frame.hpp>
#include <sidehush/wire/state_length.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <algorithm>
#include <limits>
#include <set>

namespace sidehush::test {
namespace {

/// The arguments `more`, after those that stand for the schema.
Integers model_of_schema(std::string_view name, const StateSchema& schema,
                         const std::vector<Integers>& more = {}) {
  const auto widths = [](const std::vector<ValueType>& types) {
    Integers result;
    for (const ValueType type : types) {
      const bool narrow = type == ValueType::kFloat || type == ValueType::kInt32;
      result.emplace_back(narrow ? 4 : 8);
      if (type == ValueType::kString) result.back() = 0;
    }
    return result;
  };
  std::vector<Integers> arguments{
      {schema.max_groups, schema.max_string_length, schema.counter_step},
      widths(schema.keys),
      widths(schema.sums)};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return model(name, arguments);
}

/// On either side of a place where a varint gains a byte, up to 2^(7·`bytes`).
std::uint64_t pick_edge(std::uint64_t bytes) {
  const std::uint64_t edge = std::uint64_t{1} << (7 * pick_below(bytes + 1));
  return edge - std::min(edge, pick_one({0, 1, 2, pick_below(20)}));
}

/// A leaf's input, with the groups numbered from 0.
struct LeafInput {
  std::vector<std::array<std::string, 2>> groups;
  std::vector<std::set<std::uint64_t>> contributions;
};

LeafInput pick_leaf_input(const Query& query) {
  LeafInput input;
  input.groups.resize(pick_one({1, 3, 20, 150}));
  for (std::size_t group = 0; group < input.groups.size(); ++group) {
    input.groups[group] = {std::to_string(group),
                           std::string(pick_one({0, 1, query.max_key_bytes}), 'k')};
  }
  input.contributions.resize(pick_one({0, 1, 10, 127, 128, 200}));
  for (auto& groups : input.contributions) {
    for (auto rows = pick_below(query.max_groups + 1); rows > 0; --rows) {
      groups.insert(pick_below(input.groups.size()));
    }
  }
  return input;
}

/// Gives the leaf every contribution, and returns the groups of all their rows.
Integers feed_leaf(Leaf& leaf, const LeafInput& input) {
  Integers rows;
  for (const auto& groups : input.contributions) {
    std::vector<std::string_view> keys;
    for (const std::uint64_t group : groups) {
      keys.insert(keys.end(), input.groups[group].begin(), input.groups[group].end());
      rows.emplace_back(group);
    }
    leaf.add(keys, std::vector<std::int64_t>(groups.size(), 1));
  }
  return rows;
}

/// For each group, the bytes that it takes in one key column.
Integers cell_bytes(const LeafInput& input, std::size_t column) {
  Integers bytes;
  for (const auto& keys : input.groups) {
    bytes.emplace_back(keys.at(column).size() + (keys.at(column).size() < 128 ? 1 : 2));
  }
  return bytes;
}

/// Passes a source's bytes on, and can start again on others.
struct RestartableSource final : RandomSource {
  void fill(std::span<std::uint8_t> bytes) override { seeded.fill(bytes); }
  SeededRandom seeded{0};
};

}  // namespace

TEST_CASE("the encoded length agrees with its model", "[STATE-LENGTH][model]") {
  rc::prop("where varints gain a byte", [] {
    const StateSchema schema = pick_schema();
    StateSizes sizes{pick_edge(9), pick_edge(6) / pick_one({1, 4, 8}), {}, pick_edge(6)};
    while (sizes.key_bytes.size() < schema.keys.size()) sizes.key_bytes.push_back(pick_edge(6));
    const Integers counts{sizes.inputs, sizes.groups, sizes.counter_bytes};
    RC_ASSERT(Integers{encoded_length(schema, sizes)} ==
              model_of_schema("encoded_length", schema, {counts, integers(sizes.key_bytes)}));
  });
}

TEST_CASE("the sensitivities agree with their models",
          "[STATE-SENSITIVITY][PARTITION-SENSITIVITY][model]") {
  rc::prop("up to the limits of a schema", [] {
    StateSchema schema = pick_schema();
    if (pick_below(3) == 0) {
      schema.max_groups = pick_one({1 + pick_edge(4), std::uint64_t{1} << 31U});
      schema.max_string_length = pick_one({1 + pick_edge(2), std::uint64_t{1} << 20U});
    }
    const std::uint64_t parts = pick_one({1, 2, 2, 3, 7, 1000, std::uint64_t{1} << 40U});
    RC_ASSERT(Integers{state_sensitivity(schema)} == model_of_schema("sensitivity_bound", schema));
    RC_ASSERT(Integers{partition_sensitivity(schema, parts)} ==
              model_of_schema("partition_bound", schema, {{parts}}));
  });
}

TEST_CASE("a leaf's messages are as long as the model's",
          "[STATE-SENSITIVITY][PARTITION-SENSITIVITY][PARTITION-DP][model]") {
  rc::prop("before and after padding", [] {
    const Query query{.keys = {"first", "second"},
                      .sums = {{.name = "value", .low = 0, .high = 1, .decimals = 0}},
                      .max_groups = 1 + pick_below(3),
                      .max_key_bytes = pick_one({4, 127, 130}),
                      .split = {1, 1, 1},
                      .parts = pick_one<std::uint32_t>({1, 2, 3})};
    const StateSchema schema{{ValueType::kString, ValueType::kString},
                             {ValueType::kInt64},
                             query.max_groups,
                             query.max_key_bytes,
                             1};
    const Budget lengths(4, mpq_class(1, 100));
    const LeafInput input = pick_leaf_input(query);
    RestartableSource source;
    Leaf leaf(QueryPlan(query, {3 * lengths.epsilon(), 3 * lengths.delta()}), 0, source);
    const Integers rows = feed_leaf(leaf, input);
    const std::uint64_t seed = pick_seed();
    source.seeded = SeededRandom(seed);

    Integers unpadded;
    Integers padded;
    Integers part_of(input.groups.size());  // The theorems allow any split.
    for (const std::string& message : leaf.finish()) {
      const std::string frame = bare_frame(message);
      const std::string_view state = split_frame(frame).state;
      for (const StateGroup& group : decode_state(schema, state).groups) {
        part_of.at(std::stoul(group.keys[0])) = unpadded.size();
      }
      unpadded.emplace_back(state.size());
      padded.emplace_back(frame.size() - kFrameTrailerBytes);
    }
    RC_ASSERT(unpadded.size() == query.parts);
    for (std::size_t part = 0; part < query.parts; ++part) {
      const Integers counts{input.contributions.size(), std::numeric_limits<std::uint64_t>::max(),
                            part};
      RC_ASSERT(
          Integers{unpadded[part]} ==
          model_of_schema("part_length", schema,
                          {counts, part_of, rows, cell_bytes(input, 0), cell_bytes(input, 1)}));
    }

    const mpz_class bound = model_of_schema("partition_bound", schema, {{query.parts}}).at(0);
    const mpz_class shift = PaddingPlan(PaddingLaw::kTruncated, lengths, bound).shift();
    const auto sampler = FixedTimeLaplace::truncated(bound / lengths.epsilon(), shift);
    SeededRandom twin(seed);
    Integers tape;
    while (tape.size() < query.parts) tape.push_back(sampler.draw_big(twin));
    RC_ASSERT(padded == model("pad_each", {{shift}, unpadded, tape}));
  });
}

}  // namespace sidehush::test
