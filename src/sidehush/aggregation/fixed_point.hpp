#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace sidehush {

namespace detail {
[[nodiscard]] std::int64_t number_to_fixed_point(std::string_view numeral, unsigned decimals);
}

/// `numeral` in units of 10^-decimals, rounded exactly, with halves away from zero. Infinities, and
/// numbers past 64 bits, become ±(2^63 − 1). `nan` is a missing value, and gives nothing.
/// Throws std::invalid_argument unless it reads `[-]DIGITS[.DIGITS][e[±]DIGITS]`, `nan` or
/// `[-]inf`.
/// Spec: SUMS-EXACT
[[nodiscard]] inline std::optional<std::int64_t> to_fixed_point(std::string_view numeral,
                                                                unsigned decimals) {
  if (numeral == "nan") return std::nullopt;
  return detail::number_to_fixed_point(numeral, decimals);
}

/// The same for the shortest numeral that reads as `value`, so that a number gives one result
/// whether it comes as text or as a double.
[[nodiscard]] std::optional<std::int64_t> to_fixed_point(double value, unsigned decimals);

/// `units` as a numeral with exactly that many decimals.
[[nodiscard]] std::string format_fixed_point(std::int64_t units, unsigned decimals);

}  // namespace sidehush
