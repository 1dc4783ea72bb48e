#include <sidehush/io/detail/grid_column.hpp>

#include <sidehush/accounting/rational.hpp>
#include <sidehush/io/detail/strings.hpp>
#include <sidehush/mechanisms/quantile.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace sidehush::detail {
namespace {

mpq_class default_grid_step(const mpq_class& width) {
  mpq_class step = 1;
  while (width < 100 * step) step /= 10;
  while (width > 1'000'000 * step) step *= 10;
  return step;
}

mpz_class steps_to_cover(const mpq_class& distance, const mpq_class& step) {
  const mpq_class steps = distance / step;
  mpz_class ceiling;
  mpz_cdiv_q(ceiling.get_mpz_t(), steps.get_num_mpz_t(), steps.get_den_mpz_t());
  return ceiling;
}

std::optional<std::int64_t> grid_index_in(const Row& row, std::size_t column, const Grid& grid) {
  if (names_missing_value(row.trimmed(column))) return std::nullopt;
  const std::string_view number = row.decimal(column);
  if (number == "nan") return std::nullopt;
  if (number == "inf") return grid.last_index();
  if (number == "-inf") return 0;
  try {
    return grid.index_of(parse_rational(number));
  } catch (const std::invalid_argument&) {
    row.reject(column, "has more than 1000 digits, or an exponent past 1000");
  }
}

}  // namespace

Grid::Grid(mpq_class low, mpq_class high, const std::optional<mpq_class>& step)
    : low_(std::move(low)), high_(std::move(high)) {
  if (low_ >= high_) throw std::invalid_argument("the range LO:HI must have LO below HI");
  step_ = step ? *step : default_grid_step(high_ - low_);
  if (step_ <= 0) throw std::invalid_argument("the step must be positive");
  const mpz_class steps = steps_to_cover(high_ - low_, step_);
  if (steps > kMostQuantileSteps) {
    throw std::invalid_argument("the range has more than 10,000,000 steps: take a larger step");
  }
  last_index_ = steps.get_si();
}

mpq_class Grid::point(std::int64_t index) const {
  return index >= last_index_ ? high_ : low_ + index * step_;
}

std::int64_t Grid::index_of(const mpq_class& value) const {
  return steps_to_cover(std::clamp(value, low_, high_) - low_, step_).get_si();
}

GridColumn read_grid_column(TableReader& table, std::string_view name, const Grid& grid) {
  const std::size_t column = table.column(name);
  GridColumn result;
  while (const Row* row = table.next()) {
    if (const std::optional<std::int64_t> index = grid_index_in(*row, column, grid)) {
      result.indices.push_back(*index);
    } else {
      ++result.missing;
    }
  }
  return result;
}

}  // namespace sidehush::detail
