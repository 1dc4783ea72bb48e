#include <sidehush/accounting/laplace_law.hpp>
#include <sidehush/audit/detail/cells.hpp>
#include <sidehush/experiments/zoo_noise.hpp>
#include <sidehush/experiments/zoo_specimens.hpp>
#include <sidehush/samplers/fast_laplace.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace sidehush::detail {
namespace {

constexpr std::uint64_t kFaultSamples = 1'000'000;

/// A geometric magnitude with a random sign, which forgets to reject "minus zero".
SampleSource zero_counted_twice() {
  return values_from<FloatNoise>(
      "output", {{{0}, {1}}}, [](const ZooInput& input, FloatNoise& noise) {
        const double sign = noise.sign();
        return static_cast<double>(input[0]) + sign * std::floor(noise.exponential(2));
      });
}

SampleSource rounded_as_discrete() {
  return values_from<FloatNoise>("output", {{{0}, {1}}},
                                 [](const ZooInput& input, FloatNoise& noise) {
                                   return input[0] + std::llround(noise.laplace(1));
                                 });
}

/// The textbook inverse transform, added to the value in double precision.
SampleSource float_holes() {
  return values_from<FloatNoise>(
      "output", {{{0}, {1}}}, [](const ZooInput& input, FloatNoise& noise) {
        const double sign = noise.sign();
        return static_cast<double>(input[0]) + sign * std::log(noise.uniform());
      });
}

/// AboveThreshold at threshold 0 with noise of scale 2 on it.
SampleSource threshold_with_query_noise(const std::optional<FastLaplace>& query_noise) {
  return values_from("halts_at", two_way_queries(),
                     [query_noise, threshold_noise = FastLaplace(2)](const ZooInput& queries,
                                                                     RandomSource& source) {
                       const std::int64_t threshold = threshold_noise.draw(source);
                       const auto halt = std::ranges::find_if(queries, [&](std::int64_t query) {
                         return query + (query_noise ? query_noise->draw(source) : 0) >= threshold;
                       });
                       return halt == queries.end() ? kEmptyCell
                                                    : static_cast<double>(halt - queries.begin());
                     });
}

/// Scale 1/ε, where a sensitivity of 10 needs 10/ε.
SampleSource padding_without_sensitivity() {
  return values_from("length", {{{100}, {110}}},
                     [noise = FastLaplace(1)](const ZooInput& input, RandomSource& source) {
                       return input[0] + std::max<std::int64_t>(0, 23 + noise.draw(source));
                     });
}

}  // namespace

std::vector<Specimen> fault_specimens() {
  const Budget one(1, 0);
  return {
      {"zero-counted-twice", "discrete Laplace that draws both +0 and -0", true,
       Budget(mpq_class(1, 2), 0), kFaultSamples, zero_counted_twice,
       [] { return discrete_laplace_law(2); }},
      {"rounded-as-discrete", "rounded Laplace passed off as discrete: DP, but the wrong law", true,
       one, kFaultSamples, rounded_as_discrete, [] { return discrete_laplace_law(1); }},
      {"float-holes", "Laplace noise added in double precision", true, one, kFaultSamples,
       float_holes},
      {"threshold-no-query-noise", "AboveThreshold with no noise on the queries", true, one,
       kFaultSamples, [] { return threshold_with_query_noise(std::nullopt); }},
      {"threshold-narrow-noise", "AboveThreshold with scale 2/ε on queries that move both ways",
       true, one, kFaultSamples, [] { return threshold_with_query_noise(FastLaplace(2)); }},
      {"padding-ignores-sensitivity", "padding of scale 1/ε for a sensitivity of 10", true,
       Budget(1, mpq_class(1, 10'000)), kFaultSamples, padding_without_sensitivity},
  };
}

}  // namespace sidehush::detail
