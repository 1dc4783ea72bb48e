#pragma once

#include <sidehush/accounting/budget.hpp>

#include <cstdint>
#include <vector>

namespace sidehush {

/// One run of a victim on one of two neighbouring inputs, and the attacker's guess at which.
struct AttackTrial {
  bool secret = false;
  std::int64_t observed = 0;  ///< What the side channel showed: bytes, or page faults.
  bool guess = false;
};

using AttackTrials = std::vector<AttackTrial>;

struct AttackResult {
  AttackTrials undefended;
  AttackTrials defended;
  AttackTrials defended_worst_pair{};  ///< Empty if the attack has no second pair.
};

[[nodiscard]] std::uint64_t right_guesses(const AttackTrials& trials);

/// The share of right guesses. There must be a trial.
[[nodiscard]] double accuracy(const AttackTrials& trials);

/// (e^ε + δ)/(1 + e^ε), rounded up: no guess at a fair secret is right more often, in expectation.
[[nodiscard]] double accuracy_bound(const Budget& budget);

}  // namespace sidehush
