#include <sidehush/containers/histogram.hpp>
#include <sidehush/containers/plain_map.hpp>
#include <sidehush/containers/private_map.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <map>
#include <set>
#include <string>
#include <vector>

namespace sidehush {
namespace {

using Counts = PrivateMap<int, int>;
using Words = PrivateMap<std::string, int>;

static_assert(std::ranges::forward_range<Counts> && std::ranges::forward_range<const Words>);
static_assert(std::is_nothrow_move_constructible_v<Words> && !std::is_copy_constructible_v<Words>);

/// So loose that maps stay small and the forced stop is common.
Budget loose_budget() { return {40, mpq_class(1, 2)}; }

template <class Map>
auto contents_of(const Map& map) {
  std::map<typename Map::key_type, int> contents;
  for (const auto& [key, value] : map) RC_ASSERT(contents.emplace(key, value).second);
  return contents;
}

int key_from(int seed, const int& /*type*/) { return seed * 1'000'003; }
std::string key_from(int seed, const std::string& /*type*/) {
  // Empty, short and long keys, with zero bytes.
  std::string key(static_cast<std::size_t>(seed % 37), static_cast<char>(seed / 37));
  return key;
}

/// Up to three keys, and what a map that takes two keys of 30 bytes says to them.
std::pair<std::vector<std::string>, Refusal> draw_contribution() {
  std::vector<std::string> keys(*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, 4)));
  Refusal refusal = Refusal::kNone;
  for (std::string& key : keys) {
    key = key_from(*rc::gen::inRange(0, 4000), key);
    if (key.size() > 30) refusal = Refusal::kKeyTooLong;
  }
  return {keys, keys.size() > 2 ? Refusal::kTooManyKeys : refusal};
}

/// Applies one random operation to both maps.
template <class Map, class Key>
void apply_to_both(Map& map, std::map<Key, int>& model) {
  const Key key = key_from(*rc::gen::inRange(0, 300), Key());
  const int value = *rc::gen::inRange(-1000, 1000);
  switch (*rc::gen::resize(100, rc::gen::inRange(0, 6))) {
    case 0:
    case 1:
      map.insert_or_assign(key, value);
      model.insert_or_assign(key, value);
      break;
    case 2:
      map.update(key, [&](int& stored) { stored += value; });
      model[key] += value;
      break;
    case 3:
      if (model.contains(key)) map.at(key) = model[key] = value;
      break;
    case 4:
      if (map.capacity() < 64) map.resize();
      break;
    default:
      if (!model.contains(key)) RC_ASSERT_THROWS_AS((void)map.at(key), std::out_of_range);
  }
  RC_ASSERT(map.size() == model.size());
  RC_ASSERT(map.count(key) == model.count(key));
  RC_ASSERT(map.size() < map.capacity());
  if (model.contains(key)) RC_ASSERT(std::as_const(map).at(key) == map.find(key)->second);
}

template <class MakeMap>
void check_against_std_map(const std::string& name, const MakeMap& make_map) {
  rc::prop(name, [&](std::uint64_t seed) {
    SeededRandom source(seed);
    auto map = make_map(source);
    std::map<typename decltype(map)::key_type, int> model;
    for (int left = *rc::gen::inRange(0, 400); left > 0; --left) apply_to_both(map, model);
    const auto moved = std::move(map);
    RC_ASSERT(contents_of(moved) == model);
  });
}

TEST_CASE("the maps agree with std::map", "[MAP-INTERFACE]") {
  const Counts::Plan counts(loose_budget(), {.initial_capacity = 1});
  const Words::Plan words(loose_budget(), {.max_key_bytes = 36, .initial_capacity = 1});
  check_against_std_map("integer keys", [&](auto& source) { return Counts(counts, source); });
  check_against_std_map("string keys", [&](auto& source) { return Words(words, source); });
  check_against_std_map("plain", [](auto& source) { return PlainMap<int, int>(1, source); });
  check_against_std_map("plain, with string keys",
                        [](auto& source) { return PlainMap<std::string, int>(1, source); });
}

TEST_CASE("rows start at zero, add up and never move", "[MAP-INTERFACE][MAP-ARENA]") {
  __extension__ using Wide = __int128;
  using Rows = PrivateMap<std::string, Wide[]>;  // NOLINT(modernize-avoid-c-arrays)
  const Rows::Plan plan(
      loose_budget(), {.max_keys = 3, .max_key_bytes = 36, .row_width = 3, .initial_capacity = 3});
  rc::prop("for contributions of up to three keys", [&] {
    SeededRandom source(*rc::gen::arbitrary<std::uint64_t>());
    Rows rows(plan, source);
    std::map<std::string, std::pair<int, const Wide*>> model;
    for (int left = *rc::gen::inRange(0, 300); left > 0; --left) {
      std::vector<std::string> keys(*rc::gen::inRange<std::size_t>(0, 4));
      for (std::string& key : keys) key = key_from(*rc::gen::inRange(0, 999), key);
      rows.contribute(keys, [&](std::size_t i, std::span<Wide> row) {
        row[0] += 1;
        row[2] -= Wide{1} << 100;
        ++model.try_emplace(keys[i], 0, row.data()).first->second.first;
      });
      RC_ASSERT(rows.size() + 3 <= rows.capacity());
    }
    RC_ASSERT(rows.size() == model.size());
    for (const auto& [key, row] : std::as_const(rows)) {
      const auto [count, address] = model.at(std::string(key));
      const bool as_written = row.size() == 3 && row.data() == address && row[0] == count &&
                              row[1] == 0 && row[2] == -count * (Wide{1} << 100);
      RC_ASSERT(as_written);
    }
  });
}

TEST_CASE("the map's bits are those of its two schedules, with a check for every contribution",
          "[MAP-REFUSAL][MAP-ARENA][RESIZE-RULE]") {
  const Words::Plan plan(Budget(8, mpq_class(1, 2)),
                         {.max_keys = 2, .max_key_bytes = 30, .initial_capacity = 2});
  rc::prop("also if it is empty, is refused or throws", [&](std::uint64_t seed) {
    SeededRandom source(seed);
    Words map(plan, source);
    // The twin source is read in the map's order: the hash's seed, the table, the arena.
    SeededRandom twin(seed);
    [[maybe_unused]] const detail::SeededHash hash(twin);
    ResizeSchedule table(plan.table(), plan.initial_capacity(), twin);
    ResizeSchedule arena(*plan.arena(), plan.initial_arena_capacity(), twin);
    std::map<std::string, int> model;

    for (int left = *rc::gen::inRange(0, 900); left > 0; --left) {
      const auto [keys, refusal] = draw_contribution();
      const std::size_t size_before = model.size();
      std::size_t new_bytes = 0;
      for (const std::string& key : refusal == Refusal::kNone ? keys : std::vector<std::string>()) {
        if (model[key]++ == 0) new_bytes += (4 + 4 + key.size() + 3) / 4 * 4;
      }
      const bool resized = table.check(model.size() - size_before);
      const bool arena_resized = arena.check(new_bytes);

      const bool throws = left % 10 == 0;
      try {
        const auto add = [&](std::size_t i, int& count) {
          ++count;
          if (throws && i + 1 == keys.size()) throw std::domain_error("from the caller");
        };
        const WriteResult result = keys.empty() && throws ? map.skip() : map.contribute(keys, add);
        RC_ASSERT(result.refusal == refusal);
        RC_ASSERT(result.resized == resized);
        RC_ASSERT(result.arena_resized == arena_resized);
      } catch (const std::domain_error&) {
        RC_ASSERT(throws);
      }
      RC_ASSERT(map.capacity() == table.capacity());
      RC_ASSERT(map.arena_capacity() == arena.capacity());
    }
    RC_ASSERT(contents_of(map) == model);
  });
}

TEST_CASE("a resize by hand doubles the capacity and starts a new epoch", "[RESIZE-BY-HAND]") {
  SeededRandom source(1);
  // So little noise that the shift is 2, and the threshold exactly that far below the capacity.
  const Counts::Plan plan(Budget(1000, mpq_class(1, 10'000)), {.initial_capacity = 16});
  REQUIRE(plan.table().shift() == 2);
  Counts map(plan, source);
  map.resize();
  CHECK(map.capacity() == 32);
  int keys = 1;
  while (!map.insert_or_assign(keys, 0).resized) ++keys;
  CHECK(keys == 32 - 2 - 16);
}

TEST_CASE("the plain map resizes exactly when it is full", "[MAP-PLAIN]") {
  SeededRandom source(1);
  PlainMap<int, int> map(4, source);
  std::vector<int> resized_at;
  for (int key = 1; key <= 40; ++key) {
    if (map.insert_or_assign(key, 0).resized) resized_at.push_back(key);
    CHECK_FALSE(map.insert_or_assign(1, key).resized);
  }
  CHECK(resized_at == std::vector{4, 8, 16, 32});
  CHECK_THROWS_AS((PlainMap<int, int>(0, source)), std::invalid_argument);
}

TEST_CASE("the histogram counts each key, in either map", "[MAP-INTERFACE]") {
  SeededRandom source(1);
  const std::vector<std::string> words{"to", "be", "or", "not", "to", "be"};
  Words guarded(loose_budget(), source, {.max_key_bytes = 2});
  CHECK(add_to_histogram(words, guarded) == 1);
  CHECK(std::map<std::string_view, int>(guarded.begin(), guarded.end()) ==
        std::map<std::string_view, int>{{"be", 2}, {"or", 1}, {"to", 2}});

  PlainMap<std::array<char, 2>, int> plain(1, source);
  CHECK(add_to_histogram(std::vector<std::array<char, 2>>{{'a', 'b'}, {'a', 'c'}, {'a', 'b'}},
                         plain) == 0);
  CHECK(plain.at({'a', 'b'}) == 2);
  CHECK(plain.size() == 2);
}

TEST_CASE("a plan splits the budget and refuses what cannot work", "[MAP-PLAN]") {
  const Budget budget(1, mpq_class(1, 10'000));
  const Counts::Plan counts(budget);
  CHECK(counts.table().budget() == budget);
  CHECK(counts.initial_capacity() == 112);
  CHECK_FALSE(counts.arena());

  const Words::Plan words(budget, {.max_keys = 3, .max_key_bytes = 10, .arena_share = {1, 4}});
  CHECK(words.table().budget() == Budget({3, 4}, {3, 40'000}));
  CHECK(words.arena()->budget() == Budget({1, 4}, {1, 40'000}));
  CHECK(words.table().step() == 3);
  CHECK(words.arena()->step() == 3 * 20);
  SeededRandom source(1);
  CHECK(Words(words, source).reserved_bytes() == words.initial_bytes());

  const auto refuses = [&](const MapOptions& options, const std::string& cause) {
    CHECK_THROWS_WITH(Words::Plan(budget, options), Catch::Contains(cause));
  };
  refuses({.max_keys = 0}, "at least one key");
  refuses({.max_keys = 5, .initial_capacity = 4}, "at least max_keys");
  refuses({.max_keys = std::size_t{1} << 32, .max_key_bytes = std::size_t{1} << 32}, "2^30");
  refuses({.max_keys = 1 << 30, .max_key_bytes = 1 << 30}, "this machine has");
  refuses({.initial_capacity = SIZE_MAX}, "this machine has");
  refuses({.row_width = 2}, "Cell[]");
  refuses({.arena_share = 1}, "arena_share");
  refuses({.rule = ResizeRule::kPublished}, "fixed size");
  CHECK_THROWS_WITH(Counts::Plan(Budget(1, 0)), Catch::Contains("delta above 0"));
  CHECK_THROWS_WITH(Words::Plan(Budget({1, 1'000'000}, {1, 10}), {.max_keys = 100'000}),
                    Catch::Contains("this machine has"));
}

}  // namespace
}  // namespace sidehush
