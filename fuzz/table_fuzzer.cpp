// Sources: src/sidehush/io/{table_reader,row,text,csv_writer}.cpp
// Sources: src/sidehush/io/detail/{decoder,delimited,header_search,json_lines,numeral}.cpp
// Sources: src/sidehush/io/detail/{flat_json,sha256,strings,table_layout,text_source}.cpp

// Any bytes are a table or an InputError. A table's cells are UTF-8, its numbers have the plain
// form, and its rows, written out and split again, come back as they were. The short cut for
// flat JSON agrees with the full parser.

#include <sidehush/io/csv_writer.hpp>
#include <sidehush/io/detail/delimited.hpp>
#include <sidehush/io/detail/flat_json.hpp>
#include <sidehush/io/detail/numeral.hpp>
#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/table_reader.hpp>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <sstream>

namespace {

using namespace sidehush;

void require(bool condition) {
  if (!condition) std::abort();
}

void check_number(const Row& row, std::size_t column) {
  if (const auto numeral = row.try_decimal(column)) {
    std::string scratch;
    require(detail::read_numeral(*numeral, detail::Notation::kPoint, scratch).text == *numeral);
    static_cast<void>(row.number(column));
  }
}

void check_round_trip(const std::vector<std::string>& cells) {
  std::ostringstream out;
  write_csv_row(out, cells);
  std::string line = out.str();
  require(detail::whole_records(line, ',') == line.size());
  std::vector<std::string_view> again;
  require(detail::split_record(line, 0, {}, again).end == line.size());
  require(again.size() == cells.size());
  for (std::size_t column = 0; column < cells.size(); ++column) {
    require(again[column] == (detail::is_formula(cells[column]) ? "'" : "") + cells[column]);
  }
}

void check_flat_json(std::string_view bytes) {
  const std::string_view line =
      bytes.substr(0, std::min(bytes.find('\n'), detail::utf8_prefix(bytes)));
  using Cells = std::vector<std::pair<std::string, std::string>>;
  const auto into = [](Cells& cells) {
    return [&cells](std::string_view key, std::string_view cell) { cells.emplace_back(key, cell); };
  };
  Cells quick;
  Cells full;
  if (detail::split_flat_json(line, into(quick)))
    require(!detail::parse_json_line(line, into(full)));
  require(quick == full);
}

void check_table(const std::string& bytes, const TableOptions& options) {
  std::istringstream stream(bytes);
  TableReader reader(stream, "fuzz", options);
  std::vector<std::string> cells(reader.columns().size());
  for (std::uint64_t line = 0; const Row* row = reader.next(); line = row->line()) {
    require(row->line() > line);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      cells[column] = (*row)[column];
      require(detail::utf8_prefix(cells[column]) == cells[column].size());
      check_number(*row, column);
    }
    if (!cells.empty()) check_round_trip(cells);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  TableOptions options{.text = {.on_note = [](const std::string& /*note*/) {}}};
  if (size % 2 == 0) options.expected_columns = {"input"};
  const std::string bytes(data, data + size);
  check_flat_json(bytes);
  try {
    check_table(bytes, options);
  } catch (const InputError& error) {
    require(printable(error.what()) == error.what());
  }
  return 0;
}
