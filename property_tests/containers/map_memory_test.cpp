// What the real process does: allocations, page faults and failures.

#include <sidehush/containers/private_map.hpp>
#include <sidehush/mechanisms/above_threshold.hpp>

#include <malloc.h>
#include <sys/wait.h>
#include <unistd.h>
#include <catch2/catch.hpp>

#include <array>
#include <charconv>
#include <numeric>
#include <string>
#include <unordered_map>

#include "support/counting_allocator.hpp"

namespace sidehush {
namespace {

using IntegerMap = PrivateMap<int, std::int64_t>;
using StringMap = PrivateMap<std::string, std::int64_t>;

Budget usual_budget() { return {1, mpq_class(1, 10'000)}; }

WriteResult write_number(IntegerMap& map, int n) { return map.insert_or_assign(n, n); }

/// Makes keys of 8 to 47 bytes without allocating.
class NumberKey {
 public:
  explicit NumberKey(int n) : size_(8 + static_cast<std::size_t>(n % 40)) {
    std::to_chars(bytes_.begin(), bytes_.end(), n);
  }
  // NOLINTNEXTLINE(misc-explicit-constructor): it stands in for a string
  operator std::string_view() const { return {bytes_.data(), size_}; }

 private:
  std::array<char, 48> bytes_{};
  std::size_t size_;
};

WriteResult write_number(StringMap& map, int n) { return map.insert_or_assign(NumberKey(n), n); }

struct Activity {
  std::size_t events = 0;
  std::int64_t faults = 0;
};

/// The allocations, frees and page faults of the writes for which `write(n)` returned false.
template <class Write>
Activity unannounced_activity(int writes, const Write& write) {
  malloc_trim(0);  // Or pages that earlier tests freed would hide the faults.
  const test::AllocationLog log;
  Activity total;
  Activity before{log.events(), test::page_faults()};
  for (int n = 0; n < writes; ++n) {
    const bool announced = write(n);
    const Activity after{log.events(), test::page_faults()};
    if (!announced) {
      total.events += after.events - before.events;
      total.faults += after.faults - before.faults;
    }
    before = after;
  }
  return total;
}

TEMPLATE_TEST_CASE("between resizes a map allocates, frees and faults nothing", "[MAP-MEMORY]",
                   IntegerMap, StringMap) {
  // Some of the string keys are too long, and every third write repeats a key.
  const typename TestType::Plan plan(usual_budget(), {.max_key_bytes = 44});
  Activity activity;
  int resizes = 0;
  for (int run = 0; run < 2; ++run) {  // The first run faults in the code.
    SeededRandom source(1);
    TestType map(plan, source);
    resizes = 0;
    activity = unannounced_activity(90'000, [&](int n) {
      const WriteResult result = n % 100 == 0 ? map.skip() : write_number(map, n - n / 3);
      resizes += result.resized ? 1 : 0;
      return result.resized || result.arena_resized;
    });
  }
  CHECK(resizes >= 8);
  CHECK(activity.events == 0);
  if (test::kPageFaultsAreExact) CHECK(activity.faults == 0);
}

TEST_CASE("the same measure catches a table that is only reserved", "[MAP-MEMORY]") {
  absl::flat_hash_map<int, std::int64_t> reserved(100'000);
  const Activity lazy =
      unannounced_activity(5000, [&](int n) { return !reserved.emplace(n, n).second; });
  CHECK(lazy.events == 0);
  CHECK(lazy.faults > 100);

  std::unordered_map<int, int> nodes(1000);
  CHECK(unannounced_activity(100, [&](int n) { return !nodes.emplace(n, n).second; }).events ==
        100);
}

TEMPLATE_TEST_CASE("a resize does the same at any load", "[MAP-MEMORY]", IntegerMap, StringMap) {
  const typename TestType::Plan plan(usual_budget(), {.initial_capacity = 100'000});
  const auto resize_at = [&](int load) {
    SeededRandom source(1);
    TestType map(plan, source);
    for (int n = 0; n < load; ++n) write_number(map, n);
    REQUIRE(map.capacity() == 100'000);
    const test::AllocationLog log;
    malloc_trim(0);
    const std::int64_t before = test::page_faults();
    map.resize();
    const std::int64_t faults = test::page_faults() - before;
    return std::pair(log.sizes(), faults);
  };
  const auto [full_sizes, full_faults] = resize_at(99'000);
  const auto [empty_sizes, empty_faults] = resize_at(1);
  CHECK(full_sizes.size() == 2);
  CHECK(full_sizes == empty_sizes);
  CHECK(empty_faults > 500);
  // The two blocks may straddle the pages of their neighbours differently.
  if (test::kPageFaultsAreExact) CHECK(std::abs(full_faults - empty_faults) <= 2);
}

TEST_CASE("a table for any capacity holds that many keys without growing", "[MAP-MEMORY]") {
  using Table = absl::flat_hash_set<std::size_t>;
  for (std::size_t capacity = 1; capacity <= 500; ++capacity) {
    auto table = detail::fixed_table<Table>(capacity, {});
    for (std::size_t key = 0; key < capacity; ++key) table.insert(key);
    REQUIRE(table.capacity() == detail::table_slots(capacity));
  }
  CHECK(detail::table_slots(7 << 10) == 8191);
}

/// Stands for a source whose device fails for a while.
class FlakySource final : public RandomSource {
 public:
  void fill(std::span<std::uint8_t> bytes) override {
    if (failing) throw std::runtime_error("no entropy");
    source_.fill(bytes);
  }
  bool failing = false;

 private:
  SeededRandom source_{1};
};

template <class Map>
bool holds_numbers_below(const Map& map, int end) {
  std::vector<std::int64_t> values;
  for (const auto& [key, value] : map) {
    if (map.at(key) == value) values.push_back(value);
  }
  std::ranges::sort(values);
  std::vector<std::int64_t> expected(static_cast<std::size_t>(end));
  std::iota(expected.begin(), expected.end(), 0);
  return values == expected && map.size() == expected.size();
}

TEMPLATE_TEST_CASE("a write that fails has stored nothing, and can be repeated", "[MAP-FAILURE]",
                   IntegerMap, StringMap) {
  const typename TestType::Plan plan(usual_budget(), {.max_key_bytes = 47});
  const std::size_t allowed = GENERATE(0U, 1U, 2U);
  FlakySource source;
  SeededRandom untroubled_source(1);
  TestType map(plan, source);
  TestType untroubled(plan, untroubled_source);

  int n = 0;
  for (int round = 0; round < 3; ++round) {
    CHECK_THROWS_AS(
        [&] {
          const test::FailAllocations failing(allowed);
          for (;; ++n) write_number(map, n);
        }(),
        std::bad_alloc);
    CHECK(holds_numbers_below(map, n));

    source.failing = true;
    CHECK_THROWS_WITH(
        [&] {
          for (;; ++n) write_number(map, n);
        }(),
        "no entropy");
    CHECK(holds_numbers_below(map, n));
    source.failing = false;
  }

  // No check was lost or drawn twice: from here on, the bits are those of a map that never failed.
  for (int i = 0; i < n; ++i) write_number(untroubled, i);
  int disagreements = 0;
  for (const int end = 3 * n; n < end; ++n) {
    const WriteResult ours = write_number(map, n);
    const WriteResult theirs = write_number(untroubled, n);
    if (ours.resized != theirs.resized || ours.arena_resized != theirs.arena_resized)
      ++disagreements;
  }
  CHECK(disagreements == 0);
  CHECK(holds_numbers_below(map, n));
}

template <class Action>
bool refused_in_a_child(const Action& action) {
  const pid_t child = fork();
  if (child == 0) {
    try {
      action();
    } catch (const std::logic_error&) {
      _exit(0);
    }
    _exit(1);
  }
  int status = 1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

TEST_CASE("a forked child cannot go on with its parent's noise", "[RUN-STAYS-IN-PROCESS]") {
  SystemRandom source;
  const IntegerMap::Plan plan(usual_budget(), {.initial_capacity = 10'000});
  const auto fill = [](IntegerMap& map) {
    for (int n = 0; n < 512; ++n) write_number(map, n);
  };
  IntegerMap map(plan, source);
  map.skip();
  AboveThreshold run(ThresholdPlan::textbook(1), 0, source);
  CHECK(refused_in_a_child([&] { fill(map); }));
  CHECK(refused_in_a_child([&] { return run.halts_at(0); }));
  CHECK_FALSE(refused_in_a_child([&] {
    IntegerMap its_own(plan, source);
    fill(its_own);
  }));
  CHECK_NOTHROW(fill(map));
}

}  // namespace
}  // namespace sidehush
