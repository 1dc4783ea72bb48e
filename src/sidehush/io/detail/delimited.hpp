#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// The delimiter of a table of one column, whose cells end only where their lines do.
inline constexpr char kNoDelimiter = '\n';

struct Dialect {
  char delimiter = ',';
  /// Whether a space follows each delimiter and is no part of the cell.
  bool spaced = false;
};

/// What `split_record` found, besides the cells.
struct Record {
  enum class Fault : std::uint8_t { kNone, kOpenQuote, kTextAfterQuote, kTooManyCells };
  Fault fault = Fault::kNone;
  /// The position after the record's line end.
  std::size_t end = 0;
  std::size_t lines = 1;
  bool quoted = false;
};

/// Splits the record at `start` of `text`, which must end in `\n`. A quote opens only at the start
/// of a cell, after any spaces. Doubled quotes are undone in place, and `cells` view `text`.
[[nodiscard]] Record split_record(std::string& text, std::size_t start, Dialect dialect,
                                  std::vector<std::string_view>& cells);

/// The length of the longest prefix of `text` that is made of whole records.
[[nodiscard]] std::size_t whole_records(std::string_view text, char delimiter);

}  // namespace sidehush::detail
