#pragma once

#include <string>

namespace sidehush {

/// `value` to so many significant digits, never below it: for a δ or a p-value.
[[nodiscard]] std::string format_rounded_up(double value, int digits);

/// The same, never above it: for a lower bound.
[[nodiscard]] std::string format_rounded_down(double value, int digits);

}  // namespace sidehush
