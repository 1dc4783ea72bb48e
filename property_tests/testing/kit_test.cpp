#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/testing/privacy.hpp>

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <map>
#include <numeric>
#include <optional>

namespace sidehush::testing {
namespace {

using Catch::Contains;
using Counts = std::vector<std::int64_t>;

auto noisy_counts(const mpq_class& scale) {
  return [noise = FastLaplace(scale)](Counts counts, RandomSource& source) {
    for (std::int64_t& count : counts) {
      count = noise.add_noise(source, count);
    }
    return counts;
  };
}

auto noisy_value(const mpq_class& scale) {
  return [noise = FastLaplace(scale)](std::int64_t value, RandomSource& source) {
    return noise.add_noise(source, value);
  };
}

/// The sum of `measure` over the differences between two lists.
template <class Measure>
std::int64_t summed_gaps(const Neighbours<Counts>& pair, Measure measure) {
  RC_ASSERT(pair.first.size() == pair.second.size());
  return std::transform_reduce(pair.first.begin(), pair.first.end(), pair.second.begin(),
                               std::int64_t{0}, std::plus{},
                               [&](std::int64_t a, std::int64_t b) { return measure(a - b); });
}

/// Checks a generated value and the values on one random path of shrinks from it.
template <class Value, class Check>
void along_shrinks(const rc::Gen<Value>& generator, Check check) {
  rc::Random random(*rc::gen::arbitrary<std::uint64_t>());
  rc::Shrinkable<Value> current = generator(random.split(), *rc::gen::inRange(0, 200));
  while (true) {
    check(current.value());
    auto next = rc::seq::at(current.shrinks(), random.next() % 3);
    if (!next) {
      return;
    }
    current = *next;
  }
}

TEST_CASE("generated and shrunk pairs are neighbours", "[KIT-NEIGHBOURS]") {
  rc::prop("values", [](std::int64_t one, std::int64_t other) {
    RC_PRE(one != other);
    const std::int64_t low = std::min(one, other);
    const std::int64_t high = std::max(one, other);
    const auto sensitivity = *rc::gen::positive<std::int64_t>();
    along_shrinks(neighbouring_values(low, high, sensitivity), [&](const auto& pair) {
      RC_ASSERT(low <= pair.first && pair.first < pair.second && pair.second <= high);
      RC_ASSERT(pair.second - pair.first <= sensitivity);
    });
  });
  rc::prop("streams", [] {
    const int length = *rc::gen::inRange(1, 30);
    along_shrinks(neighbouring_streams(length, 3), [&](const auto& pair) {
      RC_ASSERT(summed_gaps(pair, [](std::int64_t gap) { return gap != 0 ? 1 : 0; }) == 1);
      RC_ASSERT(std::ssize(pair.first) <= length);
      RC_ASSERT(std::ranges::max(pair.first) < 3);
    });
  });
  rc::prop("histograms", [](bool replace) {
    const auto change = replace ? HistogramChange::kReplace : HistogramChange::kAddOrRemove;
    const auto bins = *rc::gen::inRange<std::size_t>(1, 6);
    along_shrinks(neighbouring_histograms(bins, 4, change), [&](const auto& pair) {
      RC_ASSERT(summed_gaps(pair, [](std::int64_t gap) { return gap < 0 ? -gap : 0; }) == 1);
      RC_ASSERT(summed_gaps(pair, [](std::int64_t gap) { return gap > 0 ? gap : 0; }) <= +replace);
      RC_ASSERT(std::ranges::max(pair.second) <= 4);
    });
  });
  rc::prop("budgets", [] {
    along_shrinks(budgets(), [](const Budget& budget) {
      RC_ASSERT(budget.epsilon().get_d() >= 0.25 && budget.epsilon().get_d() <= 4);
      RC_ASSERT(budget.delta().get_d() > 0.9e-9 && budget.delta().get_d() <= 0.01);
    });
  });
}

TEST_CASE("a correct mechanism passes and one with half the noise fails",
          "[KIT-FALSE-ALARM][statistical]") {
  const Budget claim(1, 0);
  CHECK_THAT(noisy_counts(2), is_private(claim, neighbouring_histograms(3, 10)));
  CHECK_THAT(noisy_counts(1), !is_private(claim, neighbouring_histograms(3, 10)));
  CHECK_THAT(noisy_counts(1),
             is_private(claim, neighbouring_histograms(3, 10, HistogramChange::kAddOrRemove)));
}

TEST_CASE("a mechanism at its limit fails no more often than stated",
          "[KIT-FALSE-ALARM][statistical]") {
  // At the stated 10%, more than 20 failures in 100 have probability under 1e-3.
  const auto mechanism = noisy_value(1);
  int failures = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const PrivacyOptions options{.pairs = 3, .samples = 1000, .false_alarm = 0.1, .seed = seed};
    failures +=
        check_privacy(mechanism, Budget(1, 0), neighbouring_values(0, 9), options).passed ? 0 : 1;
  }
  CHECK(failures <= 20);
}

TEST_CASE("a failure names the smallest pair, the event and the seed", "[KIT-SHRINKS]") {
  const auto tells_of_sevens = [](const Counts& keys, RandomSource&) {
    return std::ranges::any_of(keys, [](std::int64_t key) { return key >= 7; });
  };
  const auto run = [&] {
    return check_privacy(tells_of_sevens, Budget(1, 0), neighbouring_streams(6, 9),
                         {.pairs = 100, .samples = 500, .seed = 42});
  };
  const PrivacyCheck check = run();
  CHECK_FALSE(check.passed);
  CHECK_THAT(check.report,
             Contains("first:  [0]\nsecond: [7]\n") || Contains("first:  [7]\nsecond: [0]\n"));
  CHECK_THAT(check.report, Contains("event:  output ") && Contains("seed:   42"));
  CHECK(run().report == check.report);
}

TEST_CASE("budgets are generated and shrunk with the pair", "[KIT-SHRINKS]") {
  const auto right = [](const Budget& budget) { return noisy_value(3 / budget.epsilon()); };
  const auto wrong = [](const Budget& budget) { return noisy_value(1 / budget.epsilon()); };
  CHECK_THAT(right, is_private(pure_budgets(), neighbouring_values(0, 100, 3)));
  CHECK_THAT(check_privacy(wrong, pure_budgets(), neighbouring_values(0, 100, 3)).report,
             Contains("claim:  epsilon = 1, delta = 0\nfirst:  0\nsecond: 2\n"));
}

TEST_CASE("outputs of any shape become cells") {
  enum class Answer { kNo, kYes };
  const std::tuple output{std::map<std::string, double>{{"key", 0.5}},
                          std::optional<int>(),
                          std::vector<bool>{true},
                          Answer::kYes,
                          mpz_class(-3),
                          std::numeric_limits<std::uint64_t>::max()};
  std::vector<Cell> cells;
  detail::append_cells(output, cells);
  CHECK(cells == std::vector<Cell>{"key", 0.5, {}, 1, 1, -3, 0x1p64});
}

TEST_CASE("the length of an output is seen") {
  const auto zeros = [](std::int64_t length, RandomSource&) {
    return Counts(static_cast<std::size_t>(length));
  };
  CHECK_THAT(zeros, !is_private(Budget(1, 0), neighbouring_values(0, 5), {.samples = 500}));
}

TEST_CASE("a test that could not fail is refused") {
  const auto check = [](const PrivacyOptions& options) {
    return check_privacy(noisy_value(1), Budget(1, 0), neighbouring_values(0, 1), options);
  };
  CHECK_THROWS_WITH(check({.pairs = 0}), Contains("pairs"));
  CHECK_THROWS_WITH(check({.samples = 10}), Contains("samples"));
  CHECK_THROWS_WITH(check({.false_alarm = 0}), Contains("false-alarm"));
  CHECK_THROWS_AS(neighbouring_values(3, 3), std::invalid_argument);
  CHECK_THROWS_AS(neighbouring_streams(5, 1), std::invalid_argument);
  CHECK_THROWS_AS(neighbouring_histograms(0, 1), std::invalid_argument);
}

}  // namespace
}  // namespace sidehush::testing
