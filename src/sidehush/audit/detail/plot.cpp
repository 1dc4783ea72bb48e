#include <sidehush/audit/detail/plot.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <sidehush/audit/detail/features.hpp>

namespace sidehush::detail {
namespace {

constexpr std::size_t kMostBars = 40;
/// Leaves room for the two outer bars and a few labels.
constexpr long double kMostSteps = 28;
/// The share of each end that may go into an outer bar.
constexpr double kOuterShare = 0.002;

/// The least of 1, 2, 5, 10, 20, … times a power of ten that is at least `least`.
long double round_step(long double least) {
  const long double power = std::pow(10.0L, std::floor(std::log10(least)));
  for (const long double factor : {1.0L, 2.0L, 5.0L}) {
    if (factor * power >= least) {
      return factor * power;
    }
  }
  return 10 * power;
}

/// Equal steps over the bulk of the numbers, between two outer bars.
class NumberAxis {
 public:
  /// From finite values with their weights.
  explicit NumberAxis(std::vector<std::pair<double, double>> values) {
    if (values.empty()) {
      return;
    }
    std::ranges::sort(values);
    whole_ = std::ranges::all_of(values, [](const auto& entry) {
      return entry.first == std::trunc(entry.first) && std::abs(entry.first) < 0x1p53;
    });
    const long double low = past_outer_share(values.begin(), values.end());
    const long double high = past_outer_share(values.rbegin(), values.rend());
    const long double finest = whole_ ? 1 : std::max(std::abs(low) * 1e-11L, 1e-300L);
    step_ = round_step(std::max((high - low) / kMostSteps, finest));
    first_ = std::floor(low / step_);
    steps_ = static_cast<std::size_t>(std::floor(high / step_) - first_) + 1;
  }

  [[nodiscard]] std::size_t bars() const { return steps_ + 2; }

  [[nodiscard]] std::size_t bar_of(double value) const {
    const long double bar = std::floor(value / step_) - first_ + 1;
    return static_cast<std::size_t>(std::clamp(bar, 0.0L, static_cast<long double>(steps_ + 1)));
  }

  [[nodiscard]] std::string label(std::size_t bar) const {
    const long double end = (first_ + static_cast<long double>(bar)) * step_;
    if (bar == 0) {
      return "below " + text(end);
    }
    if (bar > steps_) {
      return text(end - step_) + " or more";
    }
    if (whole_ && step_ == 1) {
      return text(end - 1);
    }
    return text(end - step_) + " to " + text(whole_ ? end - 1 : end);
  }

 private:
  template <class Iterator>
  static double past_outer_share(Iterator first, const Iterator& last) {
    double outer = 0;
    std::for_each(first, last,
                  [&outer](const auto& entry) { outer += kOuterShare * entry.second; });
    for (; first->second <= outer; ++first) {
      outer -= first->second;
    }
    return first->first;
  }

  [[nodiscard]] std::string text(long double number) const {
    return fmt::format("{:.{}g}", static_cast<double>(number), whole_ ? 17 : 13);
  }

  bool whole_ = true;
  long double step_ = 1;
  long double first_ = 0;
  std::size_t steps_ = 0;
};

std::string symbol_label(double symbol, const SymbolTable& symbols) {
  const Cell cell = symbols.unpack(symbol);
  const auto* label = std::get_if<std::string_view>(&cell);
  return label != nullptr ? std::string(*label) : "(empty)";
}

FeaturePointer plotted_feature(const Event& event) {
  const FeaturePointer& first = event.conditions.front().feature;
  const bool one_column = first->schema().columns.size() == 1;
  return first->is_score() && one_column ? column_feature(first->schema(), 0) : first;
}

/// Appends a bar for each of the commonest symbols and one for the rest; returns each symbol's bar.
std::vector<std::size_t> add_symbol_bars(const Rows& symbols, const SymbolTable& table,
                                         std::vector<WitnessBar>& bars) {
  std::vector<std::size_t> bar_of(symbols.size());
  for (const std::size_t position : commonest_first(symbols)) {
    if (bars.size() < kMostBars) {
      const bool is_last = bars.size() + 1 == kMostBars;
      bars.push_back({is_last ? "(other)" : symbol_label(symbols.row(position).front(), table)});
    }
    bar_of[position] = bars.size() - 1;
  }
  return bar_of;
}

}  // namespace

WitnessPlot plot_event(const Event& event, const Pool& pool) {
  const FeaturePointer feature = plotted_feature(event);
  std::vector<std::pair<double, double>> numbers;
  RowCounter symbols(1);
  for (const Pool::Entry& entry : pool.entries()) {
    const double value = feature->value(pool.row(entry));
    if (std::isnan(value)) {
      symbols.add({&value, 1}, static_cast<std::uint64_t>(entry.weight));
    } else if (std::isfinite(value)) {
      numbers.emplace_back(value, entry.weight);
    }
  }

  const NumberAxis axis(std::move(numbers));
  std::vector<WitnessBar> bars;
  bars.reserve(axis.bars());
  for (std::size_t bar = 0; bar < axis.bars(); ++bar) {
    bars.push_back({axis.label(bar)});
  }
  const auto symbol_bars = add_symbol_bars(symbols.rows(), feature->schema().symbols, bars);
  for (const Pool::Entry& entry : pool.entries()) {
    const double value = feature->value(pool.row(entry));
    WitnessBar& bar =
        bars[std::isnan(value) ? symbol_bars[*symbols.find({&value, 1})] : axis.bar_of(value)];
    const auto count = static_cast<std::uint64_t>(entry.weight);
    bar.rows[entry.side] += count;
    bar.in_event[entry.side] += event.contains(pool.row(entry)) ? count : 0;
  }
  for (const std::size_t outer : {axis.bars() - 1, std::size_t{0}}) {
    if (bars[outer].rows == std::array<std::uint64_t, 2>{}) {
      bars.erase(bars.begin() + static_cast<std::ptrdiff_t>(outer));
    }
  }
  return {.axis = feature->name(), .bars = std::move(bars)};
}

}  // namespace sidehush::detail
