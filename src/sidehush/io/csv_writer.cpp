#include <sidehush/io/csv_writer.hpp>

#include <sidehush/io/detail/strings.hpp>

#include <ostream>

namespace sidehush {
namespace {

void append_csv_cell(std::string_view cell, bool alone, std::string& line) {
  // Semicolons and tabs are separators to some spreadsheets, and could start a formula's cell.
  const bool quoted = cell.find_first_of(",;\t\"\r\n") != std::string_view::npos ||
                      detail::trim(cell) != cell || (alone && cell.empty());
  line += quoted ? "\"" : "";
  line += detail::is_formula(cell) ? "'" : "";
  for (const char c : cell) {
    line.append(c == '"' ? 2 : 1, c);
  }
  line += quoted ? "\"" : "";
}

}  // namespace

void write_csv_row(std::ostream& out, std::span<const std::string> cells) {
  std::string line;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    line += column > 0 ? "," : "";
    append_csv_cell(cells[column], cells.size() == 1, line);
  }
  out << line << '\n';
}

}  // namespace sidehush
