#pragma once

#include <sidehush/experiments/attack.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <cstddef>
#include <functional>
#include <vector>

namespace sidehush {

inline constexpr std::size_t kPaperWrites = 11'000'000;
inline constexpr std::size_t kFewestAttackWrites = 100'000;

/// The attacker's own writes: keys 0 … n − 1, about equally often, in random order. n is the
/// largest load up to writes/15 at which one more key makes std::unordered_map rehash: 712,697 for
/// the paper's 11 million writes. Needs at least kFewestAttackWrites.
[[nodiscard]] std::vector<int> attacker_writes(std::size_t writes, RandomSource& source);

/// The paper's memory attack. Each trial is a child process that takes the attacker's writes and
/// then the target's, of key 1 or of a new key. The guess is made from the child's page faults.
/// Against the private map, the attacker goes on writing up to the most revealing load.
/// std::unordered_map, being slow and deterministic, gets at most 20 of the trials.
/// `progress` is told the share of the children that have finished.
/// Throws std::invalid_argument if ε < 0.1. The caller must have no other thread running.
/// Spec: ATTACK-MEMORY
[[nodiscard]] AttackResult memory_attack(const Budget& budget, std::size_t writes,
                                         std::size_t trials, RandomSource& source,
                                         const std::function<void(double)>& progress);

}  // namespace sidehush
