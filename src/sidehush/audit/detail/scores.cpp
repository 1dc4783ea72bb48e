#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <sidehush/audit/detail/features.hpp>

namespace sidehush::detail {
namespace {

/// The log of a cell's likelihood ratio, pulled towards 0 as far as it could be noise.
double shrunk_log_ratio(const Weights& cell, const Weights& totals) {
  const double scale = std::min(totals[0], totals[1]);
  const double ratio =
      std::log((cell[0] / totals[0] * scale + 1) / (cell[1] / totals[1] * scale + 1));
  const double variance = 1 / (cell[0] + 1) + 1 / (cell[1] + 1);
  return ratio * ratio * ratio / (ratio * ratio + variance);
}

std::string columns_text(const Schema& schema) {
  return schema.columns.size() == 1 ? schema.columns.front()
                                    : "(" + short_list(schema.columns) + ")";
}

/// A score for each row that was seen more than once; all others score 0.
class RowScore final : public Feature {
 public:
  RowScore(const Schema& schema, const Pool& pool)
      : Feature(schema), known_(schema.columns.size()) {
    RowCounter seen(schema.columns.size());
    std::vector<Weights> weights;
    for (const Pool::Entry& entry : pool.entries()) {
      const auto position = seen.add(pool.row(entry), static_cast<std::uint64_t>(entry.weight));
      weights.resize(seen.rows().size());
      weights[position][entry.side] += entry.weight;
    }
    for (std::size_t position = 0; position < weights.size(); ++position) {
      if (seen.rows().count(position) > 1) {
        known_.add(seen.rows().row(position), seen.rows().count(position));
        scores_.push_back(shrunk_log_ratio(weights[position], pool.totals()));
      }
    }
  }

  [[nodiscard]] double value(Row row) const override {
    const auto position = known_.find(row);
    return position ? scores_[*position] : 0;
  }
  [[nodiscard]] std::string name() const override {
    return "the estimated log-likelihood ratio of " + columns_text(schema());
  }
  [[nodiscard]] bool is_score() const override { return true; }

  [[nodiscard]] std::string describe(const ValueRange& range) const override {
    const bool takes_unknown = range.contains(0);
    std::vector<std::string> listed;
    for (const std::size_t position : commonest_first(known_.rows())) {
      if (range.contains(scores_[position]) != takes_unknown) {
        listed.push_back(row_text(known_.rows().row(position)));
      }
    }
    const char* one = takes_unknown ? "is not" : "is";
    const char* several = takes_unknown ? "is none of" : "is one of";
    return fmt::format("{} {} {}", columns_text(schema()), listed.size() == 1 ? one : several,
                       short_list(listed));
  }

 private:
  [[nodiscard]] std::string row_text(Row row) const {
    std::vector<std::string> cells;
    for (const double cell : row) {
      cells.push_back(cell_text(cell, schema().symbols));
    }
    return cells.size() == 1 ? cells.front() : fmt::format("({})", fmt::join(cells, ", "));
  }

  RowCounter known_;
  std::vector<double> scores_;
};

/// The sum of a score for each column's bin: the true ratio if the columns are independent.
class ColumnScores final : public Feature {
 public:
  ColumnScores(const Schema& schema, const Pool& pool) : Feature(schema) {
    const double resolution = std::clamp(std::cbrt(std::ranges::min(pool.totals())) / 2, 4.0, 32.0);
    for (std::size_t column = 0; column < schema.columns.size(); ++column) {
      const Bins& bins = bins_.emplace_back(column_feature(schema, column), pool, resolution);
      std::vector<double>& scores = scores_.emplace_back();
      for (const Weights& bin : bins.histogram()) {
        scores.push_back(shrunk_log_ratio(bin, pool.totals()));
      }
    }
  }

  [[nodiscard]] double value(Row row) const override {
    double sum = 0;
    for (std::size_t column = 0; column < row.size(); ++column) {
      sum += scores_[column][bins_[column].of_value(schema().symbols.number(row[column]))];
    }
    return sum;
  }
  [[nodiscard]] std::string name() const override {
    return "the sum of estimated log-likelihood ratios over " + columns_text(schema());
  }
  [[nodiscard]] bool is_score() const override { return true; }

  [[nodiscard]] std::string describe(const ValueRange& range) const override {
    return bins_.size() == 1 ? describe_bins(range) : Feature::describe(range);
  }

 private:
  /// With one column the event is a union of ranges, which can be listed.
  [[nodiscard]] std::string describe_bins(const ValueRange& range) const {
    const Bins& bins = bins_.front();
    const auto taken = [&](std::size_t bin) { return range.contains(scores_.front()[bin]); };
    std::vector<std::string> parts;
    for (std::size_t first = 0; first < bins.named_count(); ++first) {
      if (!taken(first)) {
        continue;
      }
      std::size_t last = first;
      while (last + 1 < bins.numeric_count() && taken(last + 1)) {
        ++last;
      }
      parts.push_back(bins.feature()->describe(bins.range(first, last)));
      first = last;
    }
    if (taken(bins.named_count()) && bins.histogram().back() != Weights{}) {
      parts.push_back(bins.feature()->name() + " is a rare label");
    }
    return parts.size() == 1 ? parts.front() : "one of these holds: " + short_list(parts);
  }

  std::vector<Bins> bins_;
  std::vector<std::vector<double>> scores_;
};

}  // namespace

std::vector<FeaturePointer> fitted_scores(const Schema& schema, const Pool& pool) {
  std::vector<FeaturePointer> scores{std::make_shared<RowScore>(schema, pool),
                                     std::make_shared<ColumnScores>(schema, pool)};
  if (FeaturePointer linear = linear_discriminant(schema, pool)) {
    scores.push_back(std::move(linear));
  }
  return scores;
}

}  // namespace sidehush::detail
