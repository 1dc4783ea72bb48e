#include <sidehush/accounting/rational.hpp>
#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/io/detail/grid_column.hpp>
#include <sidehush/mechanisms/quantile.hpp>

#include <fmt/core.h>

#include <iostream>
#include <stdexcept>

namespace sidehush::cli {
namespace {

detail::Grid read_grid(const Arguments& arguments) {
  std::optional<mpq_class> step;
  if (arguments.has("--step")) step = read_rational(arguments, "--step");
  const std::string& range = arguments.text("--range");
  const std::size_t colon = range.find(':');
  try {
    if (colon == std::string::npos) throw std::invalid_argument("write it as LO:HI, such as 0:100");
    return {parse_rational(range.substr(0, colon)), parse_rational(range.substr(colon + 1)), step};
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("--range: {}", error.what()));
  }
}

/// Exact, unless the value has no finite decimal.
std::string as_number(const mpq_class& value) {
  const std::string exact = format_rational(value);
  return exact.find('/') == std::string::npos ? exact : fmt::format("{}", value.get_d());
}

ExitStatus run_quantile(const Arguments& arguments) {
  const mpq_class q = read_rational(arguments, "--q");
  if (q < 0 || q > 1) throw std::invalid_argument("--q must be from 0 to 1: 0.5 is the median");
  const mpq_class epsilon = read_epsilon(arguments);
  const detail::Grid grid = read_grid(arguments);
  const auto source = read_source(arguments);

  const std::string& name = arguments.text("--column");
  TableReader table(arguments.text("DATA"), read_table_options(arguments, {name}));
  const detail::GridColumn column = detail::read_grid_column(table, name, grid);
  if (column.missing > 0 || column.indices.empty()) {
    print_note(fmt::format("for the operator only, not private: values used: {}, missing: {}",
                           column.indices.size(), column.missing));
  }

  const std::string value = as_number(
      grid.point(private_quantile(column.indices, q, 0, grid.last_index(), epsilon, *source)));
  std::cout << (arguments.has("--json")
                    ? fmt::format(R"({{"value": {}, "step": {}}})", value, as_number(grid.step()))
                    : value)
            << '\n';
  return ExitStatus::kFine;
}

}  // namespace

Command quantile_command() {
  return {
      .name = "quantile",
      .summary = "Release a quantile of one column, private for any one row",
      .example = "sidehush quantile people.csv --column age --q 0.9 --range 0:120 --epsilon 1",
      .options =
          {{.name = "DATA",
            .value = "",
            .help = "A table with one row for each person",
            .required = true},
           {.name = "--column", .value = "COL", .help = "The column of numbers", .required = true},
           {.name = "--q",
            .value = "Q",
            .help = "From 0 to 1: 0.5 is the median",
            .required = true},
           {.name = "--range",
            .value = "LO:HI",
            .help = "Bounds chosen without looking at the data; values are clamped to them",
            .required = true},
           {"--step", "S",
            "The answer's spacing. By default 1, or the nearest power of ten that gives 100 to 1e6 "
            "steps"},
           epsilon_option(),
           encoding_option(),
           decimal_mark_option(),
           seed_option(),
           json_option()},
      .run = run_quantile};
}

}  // namespace sidehush::cli
