#include <sidehush/experiments/attack.hpp>

#include <sidehush/samplers/enclosure.hpp>

#include <algorithm>
#include <stdexcept>

namespace sidehush {

std::uint64_t right_guesses(const AttackTrials& trials) {
  return static_cast<std::uint64_t>(std::ranges::count_if(
      trials, [](const AttackTrial& trial) { return trial.guess == trial.secret; }));
}

double accuracy(const AttackTrials& trials) {
  if (trials.empty()) throw std::logic_error("an attack without trials has no accuracy");
  return static_cast<double>(right_guesses(trials)) / static_cast<double>(trials.size());
}

double accuracy_bound(const Budget& budget) {
  const double bound = round_up([&](Precision precision) {
    // Divided through by e^ε, which may overflow.
    const Enclosure inverse = exp(Enclosure(-budget.epsilon(), precision));
    return (1 + budget.delta() * inverse) / (1 + inverse);
  });
  return std::min(bound, 1.0);
}

}  // namespace sidehush
