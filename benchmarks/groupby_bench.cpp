// A leaf, from its first contribution to its padded message, against a plain GROUP BY.

#include "rows.hpp"

#include <sidehush/aggregation/leaf.hpp>

#include <absl/container/flat_hash_map.h>
#include <benchmark/benchmark.h>

#include <array>
#include <random>
#include <string>
#include <vector>

namespace {

constexpr std::size_t kClients = 4'000'000;
constexpr std::size_t kAppBytes = 15;

/// One row a client, with the keys of the paper's overhead experiment, in random order.
class Workload {
 public:
  explicit Workload(std::int64_t groups) {
    std::mt19937_64 source(1);
    for (std::size_t client = 0; client < kClients; ++client) {
      const std::string app = std::to_string(source() % static_cast<std::uint64_t>(groups) / 2);
      apps_.append(kAppBytes - app.size(), '0').append(app);
      on_android_.push_back(static_cast<std::uint8_t>(source() % 2));
    }
  }

  template <typename Add>
  void feed(Add add) const {
    constexpr std::array<std::string_view, 2> kPlatforms{"iOS", "android"};
    for (std::size_t client = 0; client < kClients; ++client) {
      add(std::array{std::string_view(&apps_[client * kAppBytes], kAppBytes),
                     kPlatforms[on_android_[client]]},
          std::array{static_cast<std::int64_t>(client % 128), std::int64_t{1}});
    }
  }

 private:
  std::string apps_;
  std::vector<std::uint8_t> on_android_;
};

void leaf(benchmark::State& state) {
  const Workload workload(state.range(0));
  const sidehush::SumColumn sum{.name = "value", .low = 0, .high = 100, .decimals = 0};
  const sidehush::QueryPlan plan({.keys = {"app", "platform"}, .sums = {sum, sum}},
                                 {1, mpq_class(1, 10000)});
  sidehush::SystemRandom source;
  while (state.KeepRunning()) {
    sidehush::Leaf subject(plan, 0, source);
    workload.feed([&](const auto& keys, const auto& values) { subject.add(keys, values); });
    benchmark::DoNotOptimize(subject.finish());
  }
  state.SetItemsProcessed(state.iterations() * std::int64_t{kClients});
}

/// It joins the keys in a buffer that it reuses, bounds nothing and writes no message.
void plain_group_by(benchmark::State& state) {
  const Workload workload(state.range(0));
  while (state.KeepRunning()) {
    absl::flat_hash_map<std::string, std::array<std::int64_t, 2>> table;
    std::string joined;
    workload.feed([&](const auto& keys, const auto& values) {
      joined.assign(keys[0]).append(1, '\0').append(keys[1]);
      auto& totals = table[joined];
      totals[0] += values[0];
      totals[1] += values[1];
    });
    benchmark::DoNotOptimize(table);
  }
  state.SetItemsProcessed(state.iterations() * std::int64_t{kClients});
}

BENCHMARK(leaf)->Arg(1000)->Arg(500'000)->Iterations(1);
BENCHMARK(plain_group_by)->Arg(1000)->Arg(500'000)->Iterations(1);

// NOLINTNEXTLINE(bugprone-throwing-static-initialization): a failure should end the benchmark.
const sidehush::bench::Rows kRows{
    {"Leaf against a plain GROUP BY, 1,000 groups", "leaf/1000", "plain_group_by/1000", 1.5},
    {"The same, 500,000 groups", "leaf/500000", "plain_group_by/500000", 1.5},
};

}  // namespace
