#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace sidehush::detail {

/// What is known of a column's decimal mark.
enum class Notation : std::uint8_t {
  kUnknown,      ///< Both 1.234 and 1,234 are ambiguous.
  kLikelyPoint,  ///< Only 1,234 is ambiguous.
  kPoint,
  kComma,
};

struct Numeral {
  enum class Kind : std::uint8_t { kNumber, kText, kAmbiguous, kOtherMark };
  Kind kind = Kind::kText;
  /// For a number: `[-]DIGITS[.DIGITS][e[-]DIGITS]`, `nan`, `inf` or `-inf`.
  std::string_view text;
};

/// Reads a trimmed cell as a number. The result views `cell` or `scratch`.
/// Spec: INPUT-NUMBERS
[[nodiscard]] Numeral read_numeral(std::string_view cell, Notation notation, std::string& scratch);

/// kPoint or kComma if the cell is a number with that decimal mark only, otherwise kUnknown.
[[nodiscard]] Notation notation_shown_by(std::string_view cell);

/// Whether the cell is a number with either decimal mark.
[[nodiscard]] bool is_numeral(std::string_view cell);

/// The double nearest to a Numeral's text.
[[nodiscard]] double nearest_double(std::string_view numeral);

}  // namespace sidehush::detail
