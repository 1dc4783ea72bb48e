#include <sidehush/experiments/length_attack.hpp>

#include <catch2/catch.hpp>

#include <cmath>
#include <set>

namespace sidehush {

// Each margin is 5 standard errors, so a correct attack fails once in 10^5 seeds or fewer.
TEST_CASE("padding takes the length attack from certainty to its bound",
          "[LENGTH-ATTACK][statistical]") {
  constexpr std::size_t kTrials = 40000;
  const double margin = 5 * 0.5 / std::sqrt(double{kTrials});
  const Budget budget(1, mpq_class(1, 10000));
  SeededRandom source(1);
  const AttackResult result = length_attack(budget, kTrials, source);

  std::set<std::int64_t> unpadded;
  for (const AttackTrial& trial : result.undefended) unpadded.insert(trial.observed);
  CHECK(unpadded == std::set<std::int64_t>{190, 217});
  CHECK(accuracy(result.undefended) == 1);

  // The best guess between two Laplace laws that lie `gap` apart, at scale 550.
  const auto best = [](double gap) { return 1 - std::exp(-gap / 550 / 2) / 2; };
  CHECK(accuracy(result.defended) == Approx(best(27)).margin(margin));
  CHECK(accuracy(result.defended_worst_pair) == Approx(best(544)).margin(margin));
  CHECK(accuracy(result.defended_worst_pair) < accuracy_bound(budget));
}

}  // namespace sidehush
