#pragma once

// The options of every command that reads a file.

#include <sidehush/cli/command.hpp>
#include <sidehush/io/table_reader.hpp>

namespace sidehush::cli {

[[nodiscard]] Option encoding_option();
[[nodiscard]] Option decimal_mark_option();

/// Prints `sidehush: note: NOTE` on standard error.
void print_note(const std::string& note);

/// Reads `encoding_option`; the reader's notes go to `print_note`.
[[nodiscard]] TextOptions read_text_options(const Arguments& arguments);

/// Reads both options. `expected_columns` are those that the command will ask for.
[[nodiscard]] TableOptions read_table_options(const Arguments& arguments,
                                              std::vector<std::string> expected_columns = {});

}  // namespace sidehush::cli
