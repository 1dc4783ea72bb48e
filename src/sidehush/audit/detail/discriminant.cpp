#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <sidehush/audit/detail/features.hpp>

namespace sidehush::detail {
namespace {

/// The covariance costs the square of this for every row.
constexpr std::size_t kMostLinearColumns = 64;

using Matrix = std::vector<std::vector<double>>;

class LinearForm final : public Feature {
 public:
  struct Term {
    std::size_t column;
    double weight;
  };

  LinearForm(const Schema& schema, std::vector<Term> terms)
      : Feature(schema), terms_(std::move(terms)) {}

  [[nodiscard]] double value(Row row) const override {
    double sum = 0;
    for (const Term& term : terms_) {
      sum += term.weight * row[term.column];
    }
    return std::isnan(sum) ? kEmptyCell : sum;
  }

  [[nodiscard]] std::string name() const override {
    std::string text;
    for (const Term& term : terms_) {
      const std::string& column = schema().columns[term.column];
      text += text.empty() ? fmt::format("{}*{}", term.weight, column)
                           : fmt::format(" {} {}*{}", term.weight < 0 ? '-' : '+',
                                         std::abs(term.weight), column);
    }
    return text;
  }

 private:
  std::vector<Term> terms_;
};

std::vector<std::size_t> finite_columns(const Schema& schema, const Pool& pool) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < schema.columns.size(); ++column) {
    if (std::ranges::all_of(pool.entries(), [&](const Pool::Entry& entry) {
          return std::isfinite(pool.row(entry)[column]);
        })) {
      columns.push_back(column);
    }
  }
  return columns;
}

/// The covariance within the inputs, with the difference of their means as a last column.
Matrix normal_equations(const Pool& pool, const std::vector<std::size_t>& columns) {
  const std::size_t size = columns.size();
  Matrix means(2, std::vector<double>(size));
  for (const Pool::Entry& entry : pool.entries()) {
    for (std::size_t i = 0; i < size; ++i) {
      means[entry.side][i] += entry.weight / pool.totals()[entry.side] * entry.cells[columns[i]];
    }
  }
  Matrix equations(size, std::vector<double>(size));
  std::vector<double> centred(size);
  for (const Pool::Entry& entry : pool.entries()) {
    for (std::size_t i = 0; i < size; ++i) {
      centred[i] = entry.cells[columns[i]] - means[entry.side][i];
    }
    for (std::size_t i = 0; i < size; ++i) {
      const double scaled = entry.weight / pool.totals()[entry.side] * centred[i];
      for (std::size_t j = 0; j < size; ++j) {
        equations[i][j] += scaled * centred[j];
      }
    }
  }
  for (std::size_t i = 0; i < size; ++i) {
    // The ridge keeps the matrix positive definite, so that elimination needs no pivoting.
    equations[i][i] = equations[i][i] > 0 ? equations[i][i] * (1 + 1e-9) : 1;
    equations[i].push_back(means[0][i] - means[1][i]);
  }
  return equations;
}

/// Gauss-Jordan elimination.
std::vector<double> solve_equations(Matrix equations) {
  const std::size_t size = equations.size();
  for (std::size_t pivot = 0; pivot < size; ++pivot) {
    for (std::size_t i = 0; i < size; ++i) {
      const double factor = i == pivot ? 0 : equations[i][pivot] / equations[pivot][pivot];
      for (std::size_t j = pivot; j <= size; ++j) {
        equations[i][j] -= factor * equations[pivot][j];
      }
    }
  }
  std::vector<double> solution(size);
  for (std::size_t i = 0; i < size; ++i) {
    solution[i] = equations[i][size] / equations[i][i];
  }
  return solution;
}

}  // namespace

FeaturePointer linear_discriminant(const Schema& schema, const Pool& pool) {
  const std::vector<std::size_t> columns = finite_columns(schema, pool);
  if (columns.size() < 2 || columns.size() > kMostLinearColumns) {
    return nullptr;
  }
  const std::vector<double> weights = solve_equations(normal_equations(pool, columns));
  const double largest = std::ranges::max(weights, {}, [](double w) { return std::abs(w); });
  std::vector<LinearForm::Term> terms;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    // Rounded, so that the weights that are printed are the weights that were tested.
    const double weight = std::round(weights[i] / largest * 1e4) / 1e4;
    if (std::isnormal(weight)) {
      terms.push_back({columns[i], weight});
    }
  }
  return terms.size() < 2 ? nullptr : std::make_shared<LinearForm>(schema, std::move(terms));
}

}  // namespace sidehush::detail
