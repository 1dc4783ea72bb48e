#pragma once

#include <sidehush/experiments/attack.hpp>

#include <string>

namespace sidehush {

enum class SideChannel { kLength, kMemory };

[[nodiscard]] std::string attack_text(SideChannel channel, const Budget& budget,
                                      const AttackResult& result);

/// For the memory attack it includes every trial's page faults.
[[nodiscard]] std::string attack_json(SideChannel channel, const Budget& budget,
                                      const AttackResult& result);

}  // namespace sidehush
