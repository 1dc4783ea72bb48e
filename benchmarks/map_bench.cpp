// The paper's 11 million writes, into the private map and into two undefended ones.

#include <sidehush/containers/private_map.hpp>
#include <sidehush/experiments/memory_attack.hpp>

#include <absl/container/flat_hash_map.h>
#include <malloc.h>

#include <fstream>
#include <string>
#include <unordered_map>
#include <vector>

#include "rows.hpp"

namespace sidehush {
namespace {

const std::vector<int>& paper_writes() {
  static const std::vector<int> writes = [] {
    SeededRandom source(1);
    return attacker_writes(kPaperWrites, source);
  }();
  return writes;
}

double peak_resident_megabytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  double kibibytes = 0;
  status >> kibibytes;
  return kibibytes * 1024 / 1e6;
}

/// Every run starts from a heap without free pages, so each map pays for its own page faults.
template <class MakeMap>
void time_writes(benchmark::State& state, const MakeMap& make_map) {
  const std::vector<int>& writes = paper_writes();
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << "5";  // Resets the peak.
  const double before = peak_resident_megabytes();
  while (state.KeepRunning()) {
    auto map = make_map();
    for (const int key : writes) map.insert_or_assign(key, 1);
    benchmark::DoNotOptimize(map.size());
  }
  state.SetItemsProcessed(state.iterations() * std::ssize(writes));
  state.counters["peak_mb"] = peak_resident_megabytes() - before;
}

void private_map(benchmark::State& state) {
  SystemRandom source;
  const Budget budget(1, mpq_class(1, 10'000));
  time_writes(state, [&] { return PrivateMap<int, int>(budget, source); });
}

void flat_hash_map(benchmark::State& state) {
  time_writes(state, [] { return absl::flat_hash_map<int, int>(); });
}

void unordered_map(benchmark::State& state) {
  time_writes(state, [] { return std::unordered_map<int, int>(); });
}

BENCHMARK(private_map)->Iterations(1);
BENCHMARK(flat_hash_map)->Iterations(1);
BENCHMARK(unordered_map)->Iterations(1);

// NOLINTNEXTLINE(bugprone-throwing-static-initialization): a failure should end the benchmark.
const bench::Rows kRows{
    {"Private map, a write of the paper's 11 million, against absl::flat_hash_map", "private_map",
     "flat_hash_map", 1.25},
    {"The same against std::unordered_map", "private_map", "unordered_map", 1.0},
    {"Peak memory against absl::flat_hash_map", "private_map:peak_mb", "flat_hash_map:peak_mb"},
};

}  // namespace
}  // namespace sidehush
