#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/reference.hpp>

#include <cmath>
#include <random>
#include <vector>

#include <sidehush/samplers/detail/laplace_batch.hpp>

#include "rows.hpp"

namespace sidehush {
namespace {

constexpr std::int64_t kBatch = 2048;

/// The benchmark's argument.
mpq_class scale_of(const benchmark::State& state) { return state.range(0); }

template <typename Fill>
void time_batches(benchmark::State& state, const Fill& fill) {
  std::vector<std::int64_t> noise(kBatch);
  while (state.KeepRunning()) {
    fill(noise);
    benchmark::DoNotOptimize(noise.data());
    benchmark::ClobberMemory();
  }
  state.SetItemsProcessed(state.iterations() * kBatch);
}

template <typename Work>
void time_calls(benchmark::State& state, const Work& work) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(work());
}

void two_geometrics(benchmark::State& state) {
  std::mt19937_64 engine(std::random_device{}());
  std::geometric_distribution<std::int64_t> geometric(-std::expm1(-1 / scale_of(state).get_d()));
  time_batches(state, [&](std::span<std::int64_t> noise) {
    for (std::int64_t& value : noise) {
      value = geometric(engine);
      value -= geometric(engine);
    }
  });
}

void fast_batch(benchmark::State& state) {
  SystemRandom source;
  const FastLaplace sampler(scale_of(state));
  time_batches(state, [&](std::span<std::int64_t> noise) { sampler.fill(source, noise); });
}

void portable_batch(benchmark::State& state) {
  SystemRandom source;
  const detail::LaplaceTables tables(scale_of(state));
  time_batches(state, [&](std::span<std::int64_t> noise) {
    fill_batch(tables, source, noise, detail::InstructionSet::kPortable);
  });
}

template <typename Sampler>
void single_draws(benchmark::State& state) {
  SystemRandom source;
  const Sampler sampler(scale_of(state));
  time_calls(state, [&] { return sampler.draw(source); });
}

template <typename Sampler>
void set_up(benchmark::State& state) {
  time_calls(state, [scale = scale_of(state)] { return Sampler(scale); });
}

void reference(benchmark::State& state) {
  SystemRandom source;
  time_calls(state,
             [&, scale = scale_of(state)] { return sample_discrete_laplace(source, scale); });
}

class CountingSource final : public RandomSource {
 public:
  void fill(std::span<std::uint8_t> bytes) override {
    bits += 8 * bytes.size();
    source_.fill(bytes);
  }
  bool bit() override {
    ++bits;
    return source_.bit();
  }

  std::size_t bits = 0;

 private:
  SystemRandom source_;
};

/// Times the keystream alone: as many bytes as `draw` reads, for each value.
template <typename Draw>
void time_keystream(benchmark::State& state, const Draw& draw) {
  CountingSource counter;
  for (std::int64_t i = 0; i < kBatch; ++i) benchmark::DoNotOptimize(draw(counter));
  std::vector<std::uint8_t> bytes(counter.bits / 8);
  SystemRandom source;
  time_batches(state, [&](std::span<std::int64_t> /*noise*/) { source.fill(bytes); });
}

template <typename Sampler>
void keystream(benchmark::State& state) {
  const Sampler sampler(scale_of(state));
  time_keystream(state, [&](RandomSource& source) { return sampler.draw(source); });
}

void reference_keystream(benchmark::State& state) {
  time_keystream(state, [&](RandomSource& source) {
    return sample_discrete_laplace(source, scale_of(state));
  });
}

BENCHMARK(two_geometrics)->Arg(2)->Arg(2000);
BENCHMARK(fast_batch)->Arg(2)->Arg(2000);
BENCHMARK(portable_batch)->Arg(2000);
BENCHMARK(single_draws<FastLaplace>)->Name("fast")->Arg(540);
BENCHMARK(single_draws<FixedTimeLaplace>)->Name("fixed_time")->Arg(540);
BENCHMARK(reference)->Arg(540);
BENCHMARK(keystream<FastLaplace>)->Name("fast_keystream")->Arg(2)->Arg(2000);
BENCHMARK(keystream<FixedTimeLaplace>)->Name("fixed_time_keystream")->Arg(540);
BENCHMARK(reference_keystream)->Arg(540);
BENCHMARK(set_up<FastLaplace>)->Name("fast_set_up")->Arg(2000)->Arg(std::int64_t{1} << 61);
BENCHMARK(set_up<FixedTimeLaplace>)->Name("fixed_time_set_up")->Arg(540);

// NOLINTNEXTLINE(bugprone-throwing-static-initialization): a failure should end the benchmark.
const bench::Rows kRows{
    {"Fast batch, scale 2 / two std::geometric draws", "fast_batch/2", "two_geometrics/2",
     1.0 / 20},
    {"Fast batch, scale 2000 / two std::geometric draws", "fast_batch/2000", "two_geometrics/2000",
     1.0 / 10},
    {"Fixed-time, scale 540 / reference", "fixed_time/540", "reference/540", 1},
    {"Fast single draw, scale 540 / reference", "fast/540", "reference/540"},
    {"Fast batch, scale 2000 / its portable path", "fast_batch/2000", "portable_batch/2000"},
    {"Fast batch, scale 2 / its keystream", "fast_batch/2", "fast_keystream/2"},
    {"Fast batch, scale 2000 / its keystream", "fast_batch/2000", "fast_keystream/2000"},
    {"Fixed-time, scale 540 / its keystream", "fixed_time/540", "fixed_time_keystream/540"},
    {"Reference, scale 540 / its keystream", "reference/540", "reference_keystream/540"},
    {"Fast set-up, scale 2000", "fast_set_up/2000", "", 1e-3},
    {"Fast set-up, scale 2^61", "fast_set_up/2305843009213693952"},
    {"Fixed-time set-up, scale 540", "fixed_time_set_up/540"},
};

}  // namespace
}  // namespace sidehush
