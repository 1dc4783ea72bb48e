#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include <sidehush/audit/observations.hpp>

namespace sidehush::detail {

// The auditor packs every cell into one double. A number stands for itself. A quiet NaN carries a
// symbol: 0 is the empty cell, and the others index a SymbolTable.

inline constexpr std::uint64_t kQuietNan = 0x7FF8'0000'0000'0000;
inline constexpr double kEmptyCell = std::bit_cast<double>(kQuietNan);

/// Every whole number up to this size is a double.
inline constexpr std::int64_t kLargestPackedWhole = std::int64_t{1} << 53U;

[[nodiscard]] inline std::uint64_t bits_of(double cell) {
  return std::bit_cast<std::uint64_t>(cell);
}
[[nodiscard]] inline double symbol_cell(std::size_t symbol) {
  return std::bit_cast<double>(kQuietNan | symbol);
}
[[nodiscard]] inline std::size_t symbol_of(double cell) { return bits_of(cell) & ~kQuietNan; }

/// The cells that are not doubles: labels, and whole numbers beyond kLargestPackedWhole.
class SymbolTable {
 public:
  /// Packs a cell, adding a symbol for it if it needs one that is new.
  [[nodiscard]] double pack(const Cell& cell);

  /// The cell that `packed` stands for. A label lasts until the next call of pack().
  [[nodiscard]] Cell unpack(double packed) const;

  /// The nearest double to a numeric cell; any other cell is returned as it is.
  [[nodiscard]] double number(double packed) const {
    return wholes_.empty() || !std::isnan(packed) ? packed : symbol_number(packed);
  }

  /// The canonical order: numbers, then labels, then the empty cell.
  [[nodiscard]] bool less(double left, double right) const;

 private:
  using Symbol = std::variant<std::int64_t, std::string>;

  [[nodiscard]] double symbol_number(double packed) const;
  double pack_whole(std::int64_t whole);
  double pack_label(std::string_view label);

  std::vector<Symbol> symbols_;
  absl::flat_hash_map<std::int64_t, std::size_t> wholes_;
  absl::flat_hash_map<std::string, std::size_t> labels_;
};

}  // namespace sidehush::detail
