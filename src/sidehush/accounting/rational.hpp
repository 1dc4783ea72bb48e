#pragma once

#include <gmpxx.h>

#include <string>
#include <string_view>

namespace sidehush {

/// The exact value of `0.1`, `-3`, `1e-4` or `1/3`. Throws std::invalid_argument for other text,
/// for more than 1000 characters, and for an exponent outside ±1000.
/// Spec: BUDGET-EXACT
[[nodiscard]] mpq_class parse_rational(std::string_view text);

/// Text that `parse_rational` reads as `value`: a decimal if one is exact, else a fraction.
/// Spec: BUDGET-EXACT
[[nodiscard]] std::string format_rational(const mpq_class& value);

}  // namespace sidehush
