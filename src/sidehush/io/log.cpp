#include <sidehush/io/log.hpp>

#include <sidehush/io/csv_writer.hpp>
#include <sidehush/io/detail/observed_cells.hpp>
#include <sidehush/io/detail/sha256.hpp>
#include <sidehush/io/detail/strings.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <sstream>
#include <thread>
#include <tuple>
#include <utility>

namespace sidehush {
namespace {

// Each thread counts apart, so more of them would cost more memory than they save time.
constexpr unsigned kMaxLogThreads = 8;

/// Which columns of a table play which part in the log.
struct LogColumns {
  std::optional<std::size_t> input;
  std::optional<std::size_t> count;
  std::vector<std::size_t> observed;
};

void note_on_log(const TableReader& table, const LogOptions& options, std::string_view note) {
  if (options.table.text.on_note) {
    options.table.text.on_note(fmt::format("{}: {}", printable(table.name()), note));
  }
}

/// Sorts `resize_2` before `resize_10`.
std::tuple<std::string, std::size_t, std::string> natural_order(std::string_view name) {
  const std::string folded = detail::fold_name(name);
  const std::size_t stem = folded.find_last_not_of("0123456789") + 1;
  return {folded.substr(0, stem), folded.size(), detail::lower_case(name)};
}

std::vector<std::size_t> remaining_columns(const TableReader& table, const LogColumns& taken,
                                           const LogOptions& options) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.columns().size(); ++column) {
    if (table.columns()[column].empty()) {
      // Such a column is a data frame's row numbers, which would tell the inputs apart.
      note_on_log(table, options,
                  fmt::format("column {} has no name, so it is not observed", column + 1));
    } else if (column != taken.input && column != taken.count) {
      columns.push_back(column);
    }
  }
  std::ranges::stable_sort(
      columns, {}, [&](std::size_t column) { return natural_order(table.columns()[column]); });
  return columns;
}

LogColumns choose_log_columns(const TableReader& table, const LogOptions& options) {
  LogColumns columns;
  columns.input = options.input_optional ? table.find_column("input") : table.column("input");
  columns.count = table.find_column("count");
  for (const std::string& name : options.columns) {
    const std::size_t column = table.column(name);
    if (column == columns.input) {
      throw InputError(table.name(), 0, "the column \"input\" cannot be one of --columns");
    }
    if (column == columns.count) columns.count.reset();
    if (std::ranges::count(columns.observed, column) == 0) columns.observed.push_back(column);
  }
  if (options.columns.empty()) columns.observed = remaining_columns(table, columns, options);
  if (columns.observed.empty()) {
    throw InputError(table.name(), 0,
                     columns.count ? "no column holds an observation; if \"count\" does, rather "
                                     "than how often a row was seen, give --columns count"
                                   : "no column holds an observation");
  }
  return columns;
}

std::vector<std::string> observed_names(const TableReader& table, const LogColumns& columns) {
  std::vector<std::string> names;
  for (const std::size_t column : columns.observed) {
    std::string name = detail::lower_case(table.columns()[column]);
    if (std::ranges::count(names, name) > 0) {
      throw InputError(table.name(), 0, "two columns are named " + detail::in_quotes(name));
    }
    names.push_back(std::move(name));
  }
  return names;
}

std::int64_t read_whole_cell(const Row& row, std::size_t column) {
  const std::optional<std::int64_t> value = detail::whole_number(row.decimal(column));
  if (!value) row.reject(column, "is not a whole number of 64 bits");
  return *value;
}

std::string_view read_input_label(const Row& row, std::size_t column) {
  const Cell label = detail::observed_cell(row.trimmed(column), std::nullopt);
  if (!std::holds_alternative<std::string_view>(label)) {
    row.reject(column, "does not say which input was run");
  }
  return std::get<std::string_view>(label);
}

/// What one thread has read.
struct LogTally {
  explicit LogTally(const std::vector<std::string>& columns) : observations(columns) {}

  Observations observations;
  detail::MixedColumns mixed;

  void add(RowBlock& block, const LogColumns& columns, bool whole_numbers) {
    std::vector<Cell> cells(columns.observed.size());
    while (const Row* row = block.next()) {
      std::ranges::transform(columns.observed, cells.begin(), [&](std::size_t column) -> Cell {
        if (whole_numbers && cells.size() > 1 && !row->try_decimal(column)) {
          row->reject(column, "is not a number; --columns chooses what is observed");
        }
        if (whole_numbers) return read_whole_cell(*row, column);
        return detail::observed_cell(row->trimmed(column), row->try_decimal(column));
      });
      mixed.see(cells, row->line());
      const std::string_view input = columns.input ? read_input_label(*row, *columns.input) : "";
      observations.add(input, cells, columns.count ? read_count(*row, *columns.count, input) : 1);
    }
  }

  [[nodiscard]] std::uint64_t read_count(const Row& row, std::size_t column,
                                         std::string_view input) const {
    const std::int64_t count = read_whole_cell(row, column);
    if (count < 0) row.reject(column, "is negative");
    if (std::cmp_greater(count, Observations::kMaxRows - observations.rows(input))) {
      row.reject(column, "takes its input past the limit of 2^53 rows");
    }
    return static_cast<std::uint64_t>(count);
  }
};

Log read_log_table(TableReader table, const LogOptions& options) {
  const LogColumns columns = choose_log_columns(table, options);
  const unsigned threads = std::clamp(std::thread::hardware_concurrency(), 1U, kMaxLogThreads);
  const std::vector<std::string> names = observed_names(table, columns);
  std::vector<std::unique_ptr<LogTally>> tallies(threads);
  table.for_each_block(threads, [&](unsigned worker, RowBlock& block) {
    // Each thread allocates its own, or their small buffers would share cache lines.
    if (!tallies[worker]) tallies[worker] = std::make_unique<LogTally>(names);
    tallies[worker]->add(block, columns, options.whole_numbers);
    if (worker == 0 && options.on_progress) options.on_progress(table.progress().value_or(0));
  });
  std::erase(tallies, nullptr);
  LogTally all = tallies.empty() ? LogTally(names) : std::move(*tallies.front());
  for (; tallies.size() > 1; tallies.pop_back()) {
    all.observations.merge(tallies.back()->observations);
    all.mixed.merge(tallies.back()->mixed);
  }
  if (all.observations.inputs().empty()) throw InputError(table.name(), 0, "the log has no rows");
  if (const auto label = all.mixed.first_label()) {
    note_on_log(table, options,
                fmt::format("column {} holds labels among its numbers, first {} on line {}",
                            detail::in_quotes(all.observations.columns()[label->column]),
                            detail::in_quotes(label->text), label->line));
  }
  return {std::move(all.observations), table.sha256()};
}

TableOptions log_table_options(const LogOptions& options) {
  TableOptions table = options.table;
  table.expected_columns = options.columns;
  if (!options.input_optional || options.columns.empty()) {
    table.expected_columns.emplace_back("input");
  }
  return table;
}

}  // namespace

Log read_log(const std::string& path, const LogOptions& options) {
  return read_log_table(TableReader(path, log_table_options(options)), options);
}

Log read_log(std::istream& stream, std::string name, const LogOptions& options) {
  return read_log_table(TableReader(stream, std::move(name), log_table_options(options)), options);
}

void write_log(std::ostream& out, const Observations& observations) {
  std::vector<std::string> cells{"input"};
  for (const std::string& name : observations.columns()) {
    if (detail::fold_name(name) == "input" || detail::fold_name(name) == "count") {
      throw std::invalid_argument("a log cannot observe a column named " + detail::in_quotes(name));
    }
    cells.push_back(name);
  }
  cells.emplace_back("count");
  write_csv_row(out, cells);
  for (const std::string& input : observations.inputs()) {
    cells.front() = input;
    observations.for_each(input, [&](std::span<const Cell> row, std::uint64_t count) {
      std::ranges::transform(row, cells.begin() + 1, detail::cell_text);
      cells.back() = std::to_string(count);
      write_csv_row(out, cells);
    });
  }
}

std::string log_sha256(const Observations& observations) {
  std::ostringstream text;
  write_log(text, observations);
  detail::Sha256 hash;
  hash.add(text.view());
  return hash.hex();
}

}  // namespace sidehush
