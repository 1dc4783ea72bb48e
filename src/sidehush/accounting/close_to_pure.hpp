#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/samplers/enclosure.hpp>

namespace sidehush {

/// Whether distance ≤ δ/(1 + e^ε): a mechanism within that total variation distance of an ε-DP
/// one, on every input, is (ε, δ)-DP. Takes the distance's logarithm, since e^ε can overflow and
/// the distance underflow. Needs δ > 0.
/// Spec: CLOSE-TO-PURE
[[nodiscard]] bool close_to_pure(const Real& log_distance, const Budget& budget);

}  // namespace sidehush
