#pragma once

#include <sidehush/audit/observations.hpp>
#include <sidehush/io/table_reader.hpp>

#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

namespace sidehush {

struct LogOptions {
  /// `expected_columns` is filled in from the other options.
  TableOptions table{};
  /// The columns of one observation. Empty: every named one but `input` and `count`, by name.
  std::vector<std::string> columns{};
  /// Whether a log may lack the column `input`. Its rows then belong to the input "".
  bool input_optional = false;
  /// Whether every observed cell must be a whole number of 64 bits.
  bool whole_numbers = false;
  /// Called now and then on the calling thread, with the share of the file read (0 if its size is
  /// unknown). Throw from it to stop.
  std::function<void(double)> on_progress{};
};

struct Log {
  /// Its columns are named in lower case.
  Observations observations;
  /// Of the file's bytes, in hex, if `TableOptions::digest` was set.
  std::string sha256;
};

/// Reads a log (`-` is standard input) on several cores, in memory that follows its distinct rows.
/// Throws InputError if it is malformed or has no rows.
/// Spec: INPUT-LOG
[[nodiscard]] Log read_log(const std::string& path, const LogOptions& options = {});

/// The same from `stream`, which messages call `name`.
[[nodiscard]] Log read_log(std::istream& stream, std::string name, const LogOptions& options = {});

/// Writes CSV that `read_log` reads back: each distinct row once, with its count.
/// Throws std::invalid_argument if a column of `observations` is named `input` or `count`.
void write_log(std::ostream& out, const Observations& observations);

/// The SHA-256, in hex, of what `write_log` writes.
[[nodiscard]] std::string log_sha256(const Observations& observations);

}  // namespace sidehush
