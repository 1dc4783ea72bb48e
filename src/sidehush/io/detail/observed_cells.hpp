#pragma once

#include <sidehush/audit/observations.hpp>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// The cell for a trimmed `text`, whose plain form is `numeral` if it is a number. Digits that a
/// number would not keep, as in the bit string 0010 or a 30-digit id, stay a label.
[[nodiscard]] Cell observed_cell(std::string_view text, std::optional<std::string_view> numeral);

/// The numeral's exact value, if that is whole and fits.
[[nodiscard]] std::optional<std::int64_t> whole_number(std::string_view numeral);

/// Text that `observed_cell` reads back as `cell`.
[[nodiscard]] std::string cell_text(const Cell& cell);

/// Finds columns that hold labels among numbers, which is more often a slip than meant.
class MixedColumns {
 public:
  struct Label {
    std::size_t column = 0;
    std::uint64_t line = 0;
    std::string text;
  };

  void see(std::span<const Cell> row, std::uint64_t line);
  void merge(const MixedColumns& other);
  /// The earliest label in a column that also holds a number.
  [[nodiscard]] std::optional<Label> first_label() const;

 private:
  struct Column {
    bool has_number = false;
    std::optional<Label> label;
  };
  std::vector<Column> columns_;
};

}  // namespace sidehush::detail
