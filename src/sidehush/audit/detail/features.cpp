#include <sidehush/audit/detail/features.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>

namespace sidehush::detail {
namespace {

/// Arithmetic can make NaNs of its own, which must not be read as symbols.
double number_or_empty(double value) { return std::isnan(value) ? kEmptyCell : value; }

std::optional<std::int64_t> whole_in(double cell, const SymbolTable& symbols) {
  const Cell unpacked = symbols.unpack(cell);
  const auto* whole = std::get_if<std::int64_t>(&unpacked);
  return whole != nullptr ? std::optional(*whole) : std::nullopt;
}

class ColumnFeature : public Feature {
 public:
  ColumnFeature(const Schema& schema, std::size_t column) : Feature(schema), column_(column) {}

  [[nodiscard]] double value(Row row) const override { return schema().symbols.number(cell(row)); }
  [[nodiscard]] std::string name() const override { return column_name(); }

 protected:
  [[nodiscard]] double cell(Row row) const { return row[column_]; }
  [[nodiscard]] const std::string& column_name() const { return schema().columns[column_]; }

 private:
  std::size_t column_;
};

/// The largest k for which the cell is a multiple of 2^k. Floating-point noise leaks through it.
class LowestBit final : public ColumnFeature {
 public:
  using ColumnFeature::ColumnFeature;

  [[nodiscard]] double value(Row row) const override {
    if (cell(row) == 0) {
      return kUnbounded;
    }
    if (!std::isfinite(cell(row))) {
      const auto whole = whole_in(cell(row), schema().symbols);
      return whole ? std::countr_zero(static_cast<std::uint64_t>(*whole)) : kEmptyCell;
    }
    int exponent = 0;
    const double mantissa = std::frexp(std::abs(cell(row)), &exponent) * 0x1p53;
    return exponent - 53 + std::countr_zero(static_cast<std::uint64_t>(mantissa));
  }

  [[nodiscard]] std::string name() const override {
    return "the place of the lowest set bit of " + column_name();
  }

  [[nodiscard]] std::string describe(const ValueRange& range) const override {
    if (std::isnan(range.low)) {
      return column_name() + " is not a finite number";
    }
    if (range.low == kUnbounded) {
      return column_name() + " = 0";
    }
    if (range.high == kUnbounded) {
      return column_name() + (range.low == -kUnbounded ? " is a finite number"
                                                       : " is a multiple of " + power(range.low));
    }
    return range.low == -kUnbounded
               ? fmt::format("{} is not a multiple of {}", column_name(), power(range.high + 1))
               : fmt::format("{} is a multiple of {} but not of {}", column_name(),
                             power(range.low), power(range.high + 1));
  }

 private:
  static std::string power(double exponent) {
    return exponent >= 0 && exponent <= 12 ? fmt::format("{}", std::exp2(exponent))
                                           : fmt::format("2^{}", exponent);
  }
};

class Remainder final : public ColumnFeature {
 public:
  Remainder(const Schema& schema, std::size_t column, std::int64_t modulus)
      : ColumnFeature(schema, column), modulus_(modulus) {}

  [[nodiscard]] double value(Row row) const override {
    const auto whole = whole_in(cell(row), schema().symbols);
    return whole ? static_cast<double>((*whole % modulus_ + modulus_) % modulus_) : kEmptyCell;
  }
  [[nodiscard]] std::string name() const override {
    return fmt::format("{} mod {}", column_name(), modulus_);
  }

 private:
  std::int64_t modulus_;
};

/// A column less the next one. Noise that two columns share cancels in it.
class Difference final : public Feature {
 public:
  Difference(const Schema& schema, std::size_t column) : Feature(schema), column_(column) {}

  [[nodiscard]] double value(Row row) const override {
    const SymbolTable& symbols = schema().symbols;
    return number_or_empty(symbols.number(row[column_]) - symbols.number(row[column_ + 1]));
  }
  [[nodiscard]] std::string name() const override {
    return schema().columns[column_] + " - " + schema().columns[column_ + 1];
  }

 private:
  std::size_t column_;
};

/// A row's numbers, folded into one.
class Fold final : public Feature {
 public:
  using Step = double (*)(double, double);

  Fold(const Schema& schema, const char* name, Step step)
      : Feature(schema), name_(name), step_(step) {}

  [[nodiscard]] double value(Row row) const override {
    std::optional<double> folded;
    for (const double cell : row) {
      if (const double number = schema().symbols.number(cell); !std::isnan(number)) {
        folded = folded ? step_(*folded, number) : number;
      }
    }
    return number_or_empty(folded.value_or(kEmptyCell));
  }
  [[nodiscard]] std::string name() const override { return name_; }

 private:
  const char* name_;
  Step step_;
};

class FilledCells final : public Feature {
 public:
  using Feature::Feature;

  [[nodiscard]] double value(Row row) const override {
    return static_cast<double>(std::ssize(row) -
                               std::ranges::count(row, bits_of(kEmptyCell), bits_of));
  }
  [[nodiscard]] std::string name() const override { return "the number of filled cells"; }
};

struct ColumnSurvey {
  bool has_number = false;
  bool has_empty = false;
  bool has_huge_whole = false;
  /// For each input, the greatest common divisor of the distances between its whole numbers.
  std::array<std::uint64_t, 2> stride{};
};

ColumnSurvey survey_column(const Schema& schema, const Pool& pool, std::size_t column) {
  ColumnSurvey survey;
  std::array<std::optional<std::int64_t>, 2> origin;
  for (const Pool::Entry& entry : pool.entries()) {
    const double cell = pool.row(entry)[column];
    survey.has_number |= !std::isnan(schema.symbols.number(cell));
    survey.has_empty |= bits_of(cell) == bits_of(kEmptyCell);
    if (const auto whole = whole_in(cell, schema.symbols)) {
      survey.has_huge_whole |= std::isnan(cell);
      const std::int64_t first = origin[entry.side].value_or(*whole);
      origin[entry.side] = first;
      const std::uint64_t distance = static_cast<std::uint64_t>(std::max(first, *whole)) -
                                     static_cast<std::uint64_t>(std::min(first, *whole));
      survey.stride[entry.side] = std::gcd(survey.stride[entry.side], distance);
    }
  }
  return survey;
}

void add_digit_features(const Schema& schema, std::size_t column, const ColumnSurvey& survey,
                        std::vector<FeaturePointer>& features) {
  features.push_back(std::make_shared<LowestBit>(schema, column));
  // Noise that comes in blocks leaves the remainder as it was.
  const auto stride = std::ranges::max(survey.stride);
  if (stride > 1 && stride <= kLargestPackedWhole) {
    features.push_back(
        std::make_shared<Remainder>(schema, column, static_cast<std::int64_t>(stride)));
  }
  // A threshold sees a huge whole number only as the nearest double.
  if (survey.has_huge_whole) {
    features.push_back(std::make_shared<Remainder>(schema, column, 1'000'000));
  }
}

}  // namespace

FeaturePointer column_feature(const Schema& schema, std::size_t column) {
  return std::make_shared<ColumnFeature>(schema, column);
}

std::vector<FeaturePointer> derived_features(const Schema& schema, const Pool& pool) {
  std::vector<FeaturePointer> features;
  std::size_t numeric_columns = 0;
  bool previous_is_numeric = false;
  bool has_empty = false;
  for (std::size_t column = 0; column < schema.columns.size(); ++column) {
    const ColumnSurvey survey = survey_column(schema, pool, column);
    if (survey.has_number) {
      ++numeric_columns;
      add_digit_features(schema, column, survey, features);
    }
    if (survey.has_number && previous_is_numeric) {
      features.push_back(std::make_shared<Difference>(schema, column - 1));
    }
    previous_is_numeric = survey.has_number;
    has_empty |= survey.has_empty;
  }
  if (numeric_columns > 1) {
    features.push_back(std::make_shared<Fold>(schema, "the sum of the row",
                                              [](double a, double b) { return a + b; }));
    features.push_back(std::make_shared<Fold>(schema, "the least number in the row",
                                              [](double a, double b) { return std::min(a, b); }));
    features.push_back(std::make_shared<Fold>(schema, "the greatest number in the row",
                                              [](double a, double b) { return std::max(a, b); }));
  }
  if (has_empty && schema.columns.size() > 1) {
    features.push_back(std::make_shared<FilledCells>(schema));
  }
  return features;
}

}  // namespace sidehush::detail
