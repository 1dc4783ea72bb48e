#pragma once

#include <sidehush/aggregation/detail/tff_replay.hpp>
#include <sidehush/aggregation/detail/worst_pair.hpp>

#include <string>

namespace sidehush {

[[nodiscard]] std::string replay_text(const detail::TffConfig& config,
                                      const detail::Replay& replay);
[[nodiscard]] std::string replay_json(const detail::Replay& replay);

[[nodiscard]] std::string inspection_text(const detail::TffConfig& config,
                                          const detail::Inspection& inspection);
[[nodiscard]] std::string inspection_json(const detail::TffConfig& config,
                                          const detail::Inspection& inspection);

[[nodiscard]] std::string sensitivity_text(const detail::SensitivityCheck& check);
/// The witness is a case file with two sides, which `replay` reads.
[[nodiscard]] std::string sensitivity_json(const detail::TffConfig& config,
                                           const detail::SensitivityCheck& check);

}  // namespace sidehush
