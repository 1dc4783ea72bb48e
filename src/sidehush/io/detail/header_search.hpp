#pragma once

#include <sidehush/io/detail/delimited.hpp>

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// A CSV header and what it shows of the file.
struct Header {
  Dialect dialect;
  /// Trimmed, and without the unnamed ones at the end.
  std::vector<std::string> names;
  /// The header's extent in the text. Whatever precedes it is a title.
  std::size_t begin = 0;
  std::size_t end = 0;
  Record::Fault fault = Record::Fault::kNone;
  bool has_expected_columns = false;
};

/// Finds the delimiter and the header in the first lines of a file. `text` ends in `\n` and is not
/// blank.
/// Spec: INPUT-SAME-TABLE
[[nodiscard]] Header find_header(std::string_view text, std::span<const std::string> expected);

}  // namespace sidehush::detail
