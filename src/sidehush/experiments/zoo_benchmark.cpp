// The benchmark of Bichsel et al., "DP-Sniper" (S&P 2021), after Ding et al. and Lyu, Su and Li.

#include <sidehush/audit/detail/cells.hpp>
#include <sidehush/experiments/zoo_noise.hpp>
#include <sidehush/experiments/zoo_specimens.hpp>

#include <algorithm>
#include <cmath>

namespace sidehush::detail {
namespace {

constexpr double kBenchmarkEpsilon = 0.1;
constexpr std::uint64_t kBenchmarkSamples = 100'000'000;
constexpr std::size_t kVectorLength = 5;
constexpr std::size_t kQueries = 10;

/// Real outputs are rounded, or their low bits would leak more than the mechanism does.
double on_grid(double value) { return std::rint(value * 0x1p20) * 0x1p-20 + 0.0; }

/// `count` entries of `head`, then `tail` up to `length`.
ZooInput two_levels(std::size_t length, std::size_t count, std::int64_t head, std::int64_t tail) {
  ZooInput input(length, tail);
  std::fill_n(input.begin(), count, head);
  return input;
}

ZooPairs one_entry_moves(std::size_t length) {
  const ZooInput ones(length, 1);
  return {{ones, two_levels(length, 1, 0, 1)}, {ones, two_levels(length, 1, 2, 1)}};
}

ZooPairs all_entries_move(std::size_t length) {
  const ZooInput ones(length, 1);
  const std::size_t half = length / 2;
  ZooPairs pairs = one_entry_moves(length);
  pairs.insert(pairs.end(), {{ones, two_levels(length, 1, 2, 0)},
                             {ones, two_levels(length, 1, 0, 2)},
                             {ones, two_levels(length, half, 2, 0)},
                             {ones, ZooInput(length, 2)},
                             {ones, ZooInput(length, 0)},
                             {two_levels(length, half, 1, 0), two_levels(length, half, 0, 1)}});
  return pairs;
}

SampleSource noisy_histogram(std::vector<std::string> columns, double scale) {
  const ZooPairs pairs = one_entry_moves(columns.size());
  return rows_from<FloatNoise>(
      std::move(columns), pairs,
      [scale](const ZooInput& input, FloatNoise& noise, std::span<double> row) {
        for (std::size_t i = 0; i < row.size(); ++i) {
          row[i] = on_grid(static_cast<double>(input[i]) + noise.laplace(scale));
        }
      });
}

SampleSource truncated_geometric() {
  const double scale = 1 / std::log(9.0 / 8);
  return values_from<FloatNoise>(
      "output", one_entry_moves(1), [scale](const ZooInput& input, FloatNoise& noise) {
        const auto up = static_cast<std::int64_t>(noise.exponential(scale));
        const auto down = static_cast<std::int64_t>(noise.exponential(scale));
        return std::clamp<std::int64_t>(input[0] + up - down, 0, 5);
      });
}

enum class MaxNoise { kLaplace, kExponential };
enum class MaxOutput { kIndex, kValue };

SampleSource noisy_max(MaxNoise law, MaxOutput output) {
  return values_from<FloatNoise>(
      output == MaxOutput::kIndex ? "index" : "largest", all_entries_move(kVectorLength),
      [=](const ZooInput& input, FloatNoise& noise) {
        constexpr double kScale = 2 / kBenchmarkEpsilon;
        std::array<double, kVectorLength> noisy{};
        for (std::size_t i = 0; i < noisy.size(); ++i) {
          noisy[i] =
              static_cast<double>(input[i]) +
              (law == MaxNoise::kLaplace ? noise.laplace(kScale) : noise.exponential(kScale));
        }
        const auto* largest = std::ranges::max_element(noisy);
        return output == MaxOutput::kIndex ? static_cast<double>(largest - noisy.data())
                                           : on_grid(*largest);
      });
}

/// The scales are in units of 1/ε.
struct SparseVector {
  double threshold;
  double threshold_scale;
  double query_scale;

  [[nodiscard]] double noisy_threshold(FloatNoise& noise) const {
    return threshold + noise.laplace(threshold_scale / kBenchmarkEpsilon);
  }
  [[nodiscard]] double noisy_query(std::int64_t query, FloatNoise& noise) const {
    return static_cast<double>(query) +
           (query_scale > 0 ? noise.laplace(query_scale / kBenchmarkEpsilon) : 0);
  }
};

/// Gives the number of "below" answers before the first "above", and in any second column the
/// noisy query that was above.
SampleSource stopping_svt(SparseVector svt, std::vector<std::string> columns = {"belows"}) {
  return rows_from<FloatNoise>(
      std::move(columns), all_entries_move(kQueries),
      [svt](const ZooInput& queries, FloatNoise& noise, std::span<double> row) {
        const double threshold = svt.noisy_threshold(noise);
        std::size_t belows = 0;
        double noisy = 0;
        for (; belows < kQueries; ++belows) {
          noisy = svt.noisy_query(queries[belows], noise);
          if (noisy >= threshold) {
            break;
          }
        }
        row[0] = static_cast<double>(belows);
        if (row.size() > 1) {
          row[1] = belows < kQueries ? on_grid(noisy) : kEmptyCell;
        }
      });
}

SampleSource endless_svt(SparseVector svt) {
  return rows_from<FloatNoise>(
      numbered_columns("above", kQueries), all_entries_move(kQueries),
      [svt](const ZooInput& queries, FloatNoise& noise, std::span<double> row) {
        const double threshold = svt.noisy_threshold(noise);
        for (std::size_t i = 0; i < kQueries; ++i) {
          row[i] = static_cast<int>(svt.noisy_query(queries[i], noise) >= threshold);
        }
      });
}

}  // namespace

std::vector<Specimen> benchmark_specimens() {
  const auto specimen = [](const char* name, const char* summary, bool broken,
                           SampleSource (*build)(), const mpq_class& epsilon = mpq_class(1, 10)) {
    return Specimen{name, summary, broken, Budget(epsilon, 0), kBenchmarkSamples, build};
  };
  return {
      specimen("laplace", "x + Lap(1/ε)", false,
               [] { return noisy_histogram({"output"}, 1 / kBenchmarkEpsilon); }),
      // The claim is ln(9/8), rounded up.
      specimen("truncated-geometric", "x + two-sided geometric of ratio 8/9, clamped to 0…5", false,
               truncated_geometric, mpq_class(117'784) / 1'000'000),
      specimen("noisy-hist-1", "five values, each + Lap(1/ε)", false,
               [] {
                 return noisy_histogram(numbered_columns("bin", kVectorLength),
                                        1 / kBenchmarkEpsilon);
               }),
      specimen("noisy-hist-2", "five values, each + Lap(ε)", true,
               [] {
                 return noisy_histogram(numbered_columns("bin", kVectorLength), kBenchmarkEpsilon);
               }),
      specimen("noisy-max-1", "index of the largest value + Lap(2/ε)", false,
               [] { return noisy_max(MaxNoise::kLaplace, MaxOutput::kIndex); }),
      specimen("noisy-max-2", "index of the largest value + Exp(2/ε)", false,
               [] { return noisy_max(MaxNoise::kExponential, MaxOutput::kIndex); }),
      specimen("noisy-max-3", "the largest value + Lap(2/ε) itself", true,
               [] { return noisy_max(MaxNoise::kLaplace, MaxOutput::kValue); }),
      specimen("noisy-max-4", "the largest value + Exp(2/ε) itself", true,
               [] { return noisy_max(MaxNoise::kExponential, MaxOutput::kValue); }),
      specimen("svt-1", "sparse vector with threshold 0.5", false,
               [] { return stopping_svt({0.5, 2, 4}); }),
      specimen("svt-2", "sparse vector with threshold 1", false,
               [] { return stopping_svt({1, 2, 4}); }),
      specimen("svt-3", "sparse vector that prints the noisy query", true,
               [] { return stopping_svt({1, 2, 2}, {"belows", "noisy_query"}); }),
      specimen("svt-4", "sparse vector with too little noise on the queries", true,
               [] { return stopping_svt({1, 4, 4.0 / 3}); }),
      specimen("svt-5", "sparse vector with no noise on the queries, never stopping", true,
               [] { return endless_svt({1, 2, 0}); }),
      specimen("svt-6", "sparse vector that never stops", true,
               [] { return endless_svt({1, 2, 2}); }),
  };
}

}  // namespace sidehush::detail
