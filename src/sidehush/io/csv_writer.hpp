#pragma once

#include <iosfwd>
#include <span>
#include <string>

namespace sidehush {

/// Writes one line of CSV, with quotes where they are needed. A cell that a spreadsheet would run
/// as a formula gets a leading apostrophe; a number such as `-5` is left as it is.
/// Spec: OUTPUT-TEXT-STAYS-TEXT
void write_csv_row(std::ostream& out, std::span<const std::string> cells);

}  // namespace sidehush
