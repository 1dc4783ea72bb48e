// Tests a noisy histogram with the kit. To see a failure's report: privacy_test "[.demo]"

#include <catch2/catch.hpp>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/testing/privacy.hpp>

#include <cstdint>
#include <vector>

namespace {

using sidehush::Budget;
using sidehush::testing::is_private;
using sidehush::testing::neighbouring_histograms;

/// The code under test: it adds noise of this scale to every count.
auto noisy_histogram(const mpq_class& scale) {
  return [noise = sidehush::FastLaplace(scale)](std::vector<std::int64_t> counts,
                                                sidehush::RandomSource& source) {
    for (std::int64_t& count : counts) {
      count = noise.add_noise(source, count);
    }
    return counts;
  };
}

}  // namespace

TEST_CASE("scale 2 hides a person who moves between bins") {
  CHECK_THAT(noisy_histogram(2), is_private(Budget(1, 0), neighbouring_histograms(3, 100)));
}

TEST_CASE("scale 2/ε does so for any budget") {
  const auto for_budget = [](const Budget& b) { return noisy_histogram(2 / b.epsilon()); };
  CHECK_THAT(for_budget,
             is_private(sidehush::testing::pure_budgets(), neighbouring_histograms(3, 100)));
}

TEST_CASE("the test has the power to see half the noise") {
  CHECK_THAT(noisy_histogram(1), !is_private(Budget(1, 0), neighbouring_histograms(3, 100)));
}

TEST_CASE("scale 1 forgets that a move changes two counts", "[.demo]") {
  CHECK_THAT(noisy_histogram(1), is_private(Budget(1, 0), neighbouring_histograms(3, 100)));
}
