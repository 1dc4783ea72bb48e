#pragma once

#include <sidehush/accounting/halting_law.hpp>

#include <cstdint>
#include <span>

namespace sidehush {

/// What a resize check counts.
/// Spec: RESIZE-RULE, PUBLISHED-RULE
enum class ResizeRule {
  kRebased,    ///< The previous capacity plus the keys first seen since.
  kPublished,  ///< The larger of the previous capacity and the load. NOT PRIVATE: for audits only.
};

/// A resize rule with all its numbers, calibrated or not.
struct ResizeParameters {
  ResizeRule rule = ResizeRule::kRebased;
  std::uint64_t step = 1;  ///< Δ: the most that one contribution adds.
  mpq_class scale;         ///< Of both noises.
  std::int64_t shift = 0;  ///< The noisy threshold is capacity − shift + γ.
  bool forced = true;      ///< Whether count + Δ > capacity forces a resize. Off only in analyses.
};

/// The law of the resize bits on a stream whose i-th contribution adds `fresh[i]` to the load.
/// Bit i of an outcome says whether that contribution resized.
/// Throws std::invalid_argument for more than 16 contributions, a capacity past 2^40, or unless
/// fresh[i] ≤ step ≤ capacity.
/// Spec: RESIZE-LAW
[[nodiscard]] OutcomeLaw resize_law(const ResizeParameters& parameters, std::uint64_t capacity,
                                    std::span<const std::uint64_t> fresh, Precision precision = 64);

}  // namespace sidehush
