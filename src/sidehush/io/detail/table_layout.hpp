#pragma once

#include <sidehush/io/detail/delimited.hpp>
#include <sidehush/io/detail/numeral.hpp>
#include <sidehush/io/table_reader.hpp>

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

namespace sidehush::detail {

class TextSource;

/// All that the start of a file settles about how its rows are read.
struct TableLayout {
  std::string file;
  std::vector<std::string> columns;
  std::vector<Notation> notations;
  std::uint64_t header_line = 1;
  Dialect dialect;
  bool json = false;
  std::unordered_map<std::string, std::size_t> json_columns;
};

/// Works out the layout, and leaves `source` at the first row.
[[nodiscard]] TableLayout read_layout(TextSource& source, const TableOptions& options);

/// Throws the InputError for a record that could not be split.
[[noreturn]] void reject_record(std::string_view file, std::uint64_t line, Record::Fault fault);

}  // namespace sidehush::detail
