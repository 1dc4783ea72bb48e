#pragma once

#include <sidehush/io/detail/strings.hpp>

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
  kCode,  ///< As in JSON and programs: a decimal point, and no number has a comma.
};

struct Numeral {
  enum class Kind : std::uint8_t { kNumber, kText, kAmbiguous, kOtherMark };
  Kind kind = Kind::kText;
  /// For a number: `[-]DIGITS[.DIGITS][e[-]DIGITS]`, `nan`, `inf` or `-inf`.
  std::string_view text;
};

/// The common case, in which a cell is its own plain form: `[-]DIGITS[.DIGITS]`.
[[nodiscard]] inline bool is_plain_numeral(std::string_view cell, Notation notation) {
  std::size_t at = cell.starts_with('-') ? 1 : 0;
  const auto digits = [&] {
    const std::size_t start = at;
    while (at < cell.size() && is_digit(cell[at])) ++at;
    return at > start;
  };
  if (!digits()) return false;
  if (at == cell.size()) return true;
  const bool point_is_decimal = notation != Notation::kUnknown && notation != Notation::kComma;
  if (!point_is_decimal || cell[at] != '.') return false;
  ++at;
  return digits() && at == cell.size();
}

/// `read_numeral` for any other cell.
[[nodiscard]] Numeral rewrite_numeral(std::string_view cell, Notation notation,
                                      std::string& scratch);

/// Reads a trimmed cell as a number. The result views `cell` or `scratch`.
/// Spec: INPUT-NUMBERS
[[nodiscard]] inline Numeral read_numeral(std::string_view cell, Notation notation,
                                          std::string& scratch) {
  if (is_plain_numeral(cell, notation)) return {Numeral::Kind::kNumber, cell};
  return rewrite_numeral(cell, notation, scratch);
}

/// kPoint or kComma if the cell is a number with that decimal mark only, otherwise kUnknown.
[[nodiscard]] Notation notation_shown_by(std::string_view cell);

/// Whether the cell is a number with either decimal mark.
[[nodiscard]] bool is_numeral(std::string_view cell);

/// The double nearest to a Numeral's text.
[[nodiscard]] double nearest_double(std::string_view numeral);

}  // namespace sidehush::detail
