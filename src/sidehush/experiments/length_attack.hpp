#pragma once

#include <sidehush/experiments/attack.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <cstddef>

namespace sidehush {

/// The paper's attack: guess from a message's length whether the last client's group was new.
/// The defended message has all of `budget` for its padding, at the sound sensitivity. The guess
/// is the one of greatest likelihood, so no attacker does better.
/// Spec: LENGTH-ATTACK
[[nodiscard]] AttackResult length_attack(const Budget& budget, std::size_t trials,
                                         RandomSource& source);

}  // namespace sidehush
