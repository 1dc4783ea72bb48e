// What an observer of memory sees of a whole leaf and root, each run in a process of its own.

#include "aggregation/queries.hpp"
#include "support/counting_allocator.hpp"

#include <malloc.h>
#include <sys/wait.h>
#include <unistd.h>
#include <catch2/catch.hpp>

#include <array>
#include <ranges>
#include <thread>

namespace sidehush {
namespace {

/// Lets a test choose the padding apart from the resize noise.
class TwoStreams final : public RandomSource {
 public:
  explicit TwoStreams(std::uint64_t padding_seed) : padding_(padding_seed) {}
  void fill(std::span<std::uint8_t> bytes) override {
    (finishing ? padding_ : resizing_).fill(bytes);
  }
  bool finishing = false;

 private:
  SeededRandom resizing_{0};
  SeededRandom padding_;
};

/// Digests of all that is seen, step by step.
struct Observed {
  std::uint64_t resize_bits = 0;
  std::uint64_t resizes = 0;
  std::uint64_t message_length = 0;
  std::uint64_t state_length = 0;
  std::uint64_t released = 0;
  std::uint64_t allocations = 0;
  std::uint64_t page_faults = 0;
};

void mix_in(std::uint64_t& digest, std::integral auto seen) {
  digest = digest * 1000003 + static_cast<std::uint64_t>(seen);
}

template <typename Observe>
Observed observe_in_child(Observe observe) {
  std::array<int, 2> ends{};
  Observed seen;
  if (pipe(ends.data()) != 0) throw std::runtime_error("no pipe");
  const pid_t child = fork();
  if (child == 0) {
    seen = observe();
    _exit(write(ends[1], &seen, sizeof seen) == sizeof seen ? 0 : 1);
  }
  close(ends[1]);
  const bool complete = read(ends[0], &seen, sizeof seen) == sizeof seen;
  close(ends[0]);
  waitpid(child, nullptr, 0);
  if (!complete) throw std::runtime_error("the child failed");
  return seen;
}

class ObservedQuery {
 public:
  static constexpr std::size_t kGroups = 8;
  static constexpr std::size_t kKeyBytes = 4000;
  using Target = std::vector<std::string_view>;

  ObservedQuery() : plan_(query(), Budget(100, parse_rational("1e-6"))) {
    for (std::size_t key = 0; key < kGroups; ++key) {
      long_keys_.emplace_back(kKeyBytes, static_cast<char>('a' + key));
    }
    for (int client = 0; client < 600; ++client) {
      sybils_.push_back(client % 2 == 0 ? "popular"
                                        : std::to_string(client) + long_keys_[0].substr(8));
    }
  }

  /// Eight pages of new keys.
  [[nodiscard]] Target largest() const { return {long_keys_.begin(), long_keys_.end()}; }

  /// Two padding seeds of which the first pads `gap` bytes more.
  [[nodiscard]] std::array<std::uint64_t, 2> seeds_apart(std::uint64_t gap) const {
    std::map<std::uint64_t, std::uint64_t> seeds;
    for (std::uint64_t seed = 1;; ++seed) {
      SeededRandom source(seed);
      const std::uint64_t padding = plan_.calibration().padder.draw(source);
      seeds[padding] = seed;
      if (seeds.contains(padding + gap)) return {seeds[padding + gap], seed};
    }
  }

  /// Children start from the same heap. Each first runs every kind of input, so that the code is
  /// paged in, and gives its free memory back, so that the heap's pages fault afresh.
  [[nodiscard]] Observed in_child(const Target& target, std::uint64_t padding_seed) const {
    return observe_in_child([&] {
      (void)run(largest(), 1);
      (void)run(Target(kGroups + 1), 1);
      // The caller's keys are not the leaf's memory, and a literal's page is not yet mapped.
      for (const volatile char byte : target | std::views::join) (void)byte;
      malloc_trim(0);
      return run(target, padding_seed);
    });
  }

 private:
  static Query query() {
    Query query = test::sum_query(0, 5, kGroups);
    query.max_key_bytes = kKeyBytes;
    return query;
  }

  [[nodiscard]] Observed run(const Target& target, std::uint64_t padding_seed) const {
    static constexpr std::array<std::int64_t, kGroups + 1> kValues{};
    Observed seen;
    TwoStreams source(padding_seed);
    const test::AllocationLog log;
    const std::int64_t faults_before = test::page_faults();
    const auto look = [&] {
      mix_in(seen.allocations, log.events());
      mix_in(seen.page_faults, test::page_faults() - faults_before);
    };
    Leaf leaf(plan_, 0, source);
    const auto add = [&](std::span<const std::string_view> keys) {
      const WriteResult result = leaf.add(keys, std::span(kValues).first(keys.size()));
      mix_in(seen.resize_bits, (result.resized ? 1 : 0) + (result.arena_resized ? 2 : 0));
      seen.resizes += result.resized || result.arena_resized ? 1U : 0U;
      look();
    };
    for (const std::string& key : sybils_) add(std::array{std::string_view(key)});
    add(target);
    source.finishing = true;
    std::string message = std::move(leaf.finish()[0]);
    look();
    seen.message_length = message.size();
    seen.state_length = split_frame(message).state.size();
    Root root(plan_);
    root.add(std::move(message));
    look();
    seen.released = root.release(source).size();
    look();
    for (const std::int64_t size : log.sizes()) mix_in(seen.allocations, size);
    return seen;
  }

  QueryPlan plan_;
  std::vector<std::string> long_keys_;
  std::vector<std::string> sybils_;
};

/// Does what `SystemRandom` may: it allocates on its first read, and goes deep on a later one.
class LazySource final : public RandomSource {
 public:
  void fill(std::span<std::uint8_t> bytes) override {
    if (!stream_) stream_.emplace(1);
    if (++reads_ == 20) use_stack();
    stream_->fill(bytes);
  }

 private:
  [[gnu::noinline]] static void use_stack() {
    std::array<char, 12000> area{};
    detail::fault_in(area.data(), area.size());
  }

  std::optional<SeededRandom> stream_;
  int reads_ = 0;
};

Observed observe_root(const QueryPlan& plan, std::string message) {
  Observed seen;
  LazySource source;
  const test::AllocationLog log;
  const std::int64_t faults_before = test::page_faults();
  Root root(plan);
  root.add(std::move(message));
  seen.released = root.release(source).size();
  mix_in(seen.page_faults, test::page_faults() - faults_before);
  for (const std::int64_t size : log.sizes()) mix_in(seen.allocations, size);
  return seen;
}

}  // namespace

TEST_CASE("neighbours with equal resize bits and padded lengths use memory alike",
          "[LEAF-MEMORY][ROOT-MEMORY]") {
  using Target = ObservedQuery::Target;
  const ObservedQuery query;
  const Target largest = query.largest();
  const Target smaller =
      GENERATE(Target{}, Target{"popular"}, Target{"new", "new"}, Target(9, "refused"));
  const std::uint64_t gap =
      query.in_child(largest, 1).state_length - query.in_child(smaller, 1).state_length;
  REQUIRE(gap > 7 * 4096);
  const auto [more_padding, less_padding] = query.seeds_apart(gap);
  const Observed a = query.in_child(smaller, more_padding);
  const Observed b = query.in_child(largest, less_padding);
  const Observed longer = query.in_child(largest, more_padding);

  REQUIRE(a.resizes >= 2);
  REQUIRE(a.resize_bits == b.resize_bits);
  REQUIRE(a.message_length == b.message_length);
  REQUIRE((a.released == 1 && b.released == 1));
  CHECK(a.allocations == b.allocations);
  if (test::kPageFaultsAreExact) CHECK(a.page_faults == b.page_faults);

  // The observer is sharp enough to see the target's bytes when the padding does not hide them.
  CHECK(longer.allocations != b.allocations);
  if (test::kPageFaultsAreExact) CHECK(longer.page_faults != b.page_faults);
}

TEST_CASE("a root on a new thread hides whether it held any group", "[ROOT-MEMORY]") {
  constexpr int kGroups = 50;
  const QueryPlan plan(test::sum_query(0, 5, kGroups), Budget(100, parse_rational("1e-9")));
  test::KeyedValues lone_groups;
  for (int key = 0; key < kGroups; ++key) lone_groups.emplace_back(std::to_string(key), 1);
  SeededRandom source(1);
  const std::string full = test::run_leaf(plan, {lone_groups}, source)[0];
  const std::string empty =
      test::message_holding(plan, {.inputs = 1, .groups = {}}, {}, full.size());

  const auto observe = [&](const std::string& message) {
    return observe_in_child([&] {
      Observed seen = observe_root(plan, full);  // Pages the code in.
      std::thread([&] { seen = observe_root(plan, message); }).join();
      return seen;
    });
  };
  const Observed a = observe(empty);
  const Observed b = observe(full);
  REQUIRE((a.released == 0 && b.released == 0));
  CHECK(a.allocations == b.allocations);
  if (test::kPageFaultsAreExact) CHECK(a.page_faults == b.page_faults);
}

}  // namespace sidehush
