#include "wire/state_generators.hpp"

#include <sidehush/wire/state_length.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <map>

namespace sidehush {
namespace {

std::uint64_t length_gap(const StateSchema& schema, const State& a, const State& b) {
  const auto [shorter, longer] =
      std::minmax({encode_state(schema, a).size(), encode_state(schema, b).size()});
  return longer - shorter;
}

/// The gap between two generated neighbours, added over `parts` parts. The groups of the base are
/// all in the first part, and each new group is in the part of its number.
std::uint64_t neighbours_gap(const StateSchema& schema, std::uint64_t parts) {
  constexpr std::uint64_t kFirstNew = 4096;
  const State base = test::pick_state(schema);
  const std::uint64_t stride = test::pick_one({1, schema.max_groups});
  std::map<std::uint64_t, std::array<State, 2>> split;
  for (std::size_t side = 0; side < 2; ++side) {
    const std::uint64_t first = kFirstNew + side * schema.max_groups;
    const State grown = test::pick_growth(schema, base, first);
    for (std::size_t place = 0; place < grown.groups.size(); ++place) {
      const bool is_old = place < base.groups.size();
      const std::uint64_t number = first + place - base.groups.size() - kFirstNew;
      split[is_old ? 0 : number / stride % parts][side].groups.push_back(grown.groups[place]);
    }
  }
  std::uint64_t gap = 0;
  for (auto& [part, sides] : split) {
    sides[0].inputs = sides[1].inputs = base.inputs;
    gap += length_gap(schema, sides[0], sides[1]);
  }
  return gap;
}

/// Whether RapidCheck, in `tries` tries, finds neighbours whose gap is above `claimed`.
bool finds_gap_above(std::uint64_t (*claimed)(const StateSchema&, std::uint64_t),
                     std::uint64_t parts, int tries) {
  const auto exceeds = rc::gen::exec([&] {
    const StateSchema schema = test::pick_schema();
    return neighbours_gap(schema, parts) > claimed(schema, parts);
  });
  for (rc::Random random(1); tries > 0; --tries) {
    if (exceeds(random.split()).value()) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("the sound bound covers the encoder", "[STATE-SENSITIVITY]") {
  rc::prop("for any neighbours", [] {
    const StateSchema schema = test::pick_schema();
    RC_ASSERT(neighbours_gap(schema, 1) <= state_sensitivity(schema));
  });
  CHECK_FALSE(finds_gap_above(partition_sensitivity, 1, 500));
}

TEST_CASE("the sound bound covers a split state", "[PARTITION-SENSITIVITY]") {
  rc::prop("for any neighbours", [] {
    const StateSchema schema = test::pick_schema();
    const std::uint64_t parts = test::pick_one({2, 3, 16, 1000});
    RC_ASSERT(neighbours_gap(schema, parts) <= partition_sensitivity(schema, parts));
  });
  CHECK_FALSE(finds_gap_above(partition_sensitivity, 2, 200));
}

TEST_CASE("the bound with refusals covers an input that goes uncounted", "[TFF-SENSITIVITY]") {
  rc::prop("also where the count gains a byte", [] {
    const StateSchema schema = test::pick_schema();
    State base = test::pick_state(schema);
    base.inputs = base.groups.empty() ? 0 : 127;
    State grown = test::pick_growth(schema, base, 4096);
    ++grown.inputs;
    RC_ASSERT(length_gap(schema, base, grown) <= detail::sensitivity_with_refusals(schema));
  });
}

TEST_CASE("the same search finds counterexamples to TFF's figure", "[TFF-SENSITIVITY]") {
  CHECK(finds_gap_above(tff_sensitivity, 1, 500));
  CHECK(finds_gap_above(tff_sensitivity, 2, 200));
}

TEST_CASE("no sensitivity wraps at the largest schema", "[STATE-SENSITIVITY]") {
  StateSchema schema{std::vector(256, ValueType::kString), std::vector(256, ValueType::kDouble),
                     1ULL << 31U, 1ULL << 20U, ~0ULL};
  CHECK(state_sensitivity(schema) >> 59U == 1);
  CHECK(partition_sensitivity(schema, ~0ULL) >> 60U == 1);
  ++schema.max_groups;
  CHECK_THROWS_AS(state_sensitivity(schema), std::invalid_argument);
}

}  // namespace sidehush
