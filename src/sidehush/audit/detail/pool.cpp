#include <sidehush/audit/detail/pool.hpp>

#include <algorithm>
#include <charconv>
#include <numeric>
#include <utility>

namespace sidehush::detail {
namespace {

constexpr std::size_t kMostSymbolBins = 64;

/// A bin holds at most this share of what lies between it and an input's nearer extreme.
constexpr double kTailGrowth = 0.25;

/// Where to cut between neighbouring values: `fallback` for whole numbers, else a short decimal.
double cut_between(double below, double above, double fallback) {
  if (below == std::trunc(below) && above == std::trunc(above)) {
    return fallback;
  }
  const double middle = below < 0 && above > 0 ? 0 : std::midpoint(below, above);
  for (int digits = 1; digits < std::numeric_limits<double>::max_digits10; ++digits) {
    std::array<char, 32> text{};
    const auto written = std::to_chars(text.data(), text.data() + text.size(), middle,
                                       std::chars_format::general, digits);
    double rounded = 0;
    std::from_chars(text.data(), written.ptr, rounded);
    if (below < rounded && rounded < above) {
      return rounded;
    }
  }
  return fallback;
}

}  // namespace

void Pool::add(const Rows& rows, std::size_t side) {
  width_ = rows.width();
  for (std::size_t index = 0; index < rows.size(); ++index) {
    entries_.push_back({rows.row(index).data(), static_cast<double>(rows.count(index)), side});
  }
  totals_.at(side) += static_cast<double>(rows.total());
}

Bins::Bins(FeaturePointer feature, const Pool& pool, double resolution)
    : feature_(std::move(feature)), of_entry_(pool.entries().size()) {
  std::vector<Valued> numbers;
  std::vector<Valued> symbols;
  for (std::uint32_t entry = 0; entry < pool.entries().size(); ++entry) {
    const double value = feature_->value(pool.row(pool.entries()[entry]));
    (std::isnan(value) ? symbols : numbers).push_back({value, entry});
  }
  cut_numbers(numbers, pool, resolution);
  name_symbols(symbols, pool);
  histogram_.resize(count());
  for (std::size_t entry = 0; entry < of_entry_.size(); ++entry) {
    histogram_[of_entry_[entry]][pool.entries()[entry].side] += pool.entries()[entry].weight;
  }
}

void Bins::cut_numbers(std::vector<Valued>& numbers, const Pool& pool, double resolution) {
  Weights totals{};
  for (const Valued& number : numbers) {
    totals[pool.entries()[number.entry].side] += pool.entries()[number.entry].weight;
  }
  std::ranges::sort(numbers, {}, &Valued::value);

  Weights before{};
  Weights through{};
  const auto overfull = [&](std::size_t side) {
    const double to_extreme = std::min(before[side], totals[side] - through[side]);
    return through[side] - before[side] >
           std::min(totals[side] / resolution, kTailGrowth * to_extreme);
  };
  for (auto first = numbers.begin(); first != numbers.end();) {
    const Weights without = through;
    auto last = first;
    for (; last != numbers.end() && last->value == first->value; ++last) {
      through[pool.entries()[last->entry].side] += pool.entries()[last->entry].weight;
    }
    if (lows_.empty() || overfull(0) || overfull(1)) {
      before = without;
      lows_.push_back(first->value);
      highs_.emplace_back();
    }
    highs_.back() = first->value;
    for (; first != last; ++first) {
      of_entry_[first->entry] = static_cast<std::uint16_t>(lows_.size() - 1);
    }
  }
}

void Bins::name_symbols(const std::vector<Valued>& symbols, const Pool& pool) {
  RowCounter counter(1);
  for (const Valued& symbol : symbols) {
    counter.add({&symbol.value, 1},
                static_cast<std::uint64_t>(pool.entries()[symbol.entry].weight));
  }
  for (const std::size_t position : commonest_first(counter.rows())) {
    if (symbols_.size() < kMostSymbolBins) {
      symbols_.push_back(counter.rows().row(position).front());
    }
  }
  for (const Valued& symbol : symbols) {
    of_entry_[symbol.entry] = static_cast<std::uint16_t>(of_value(symbol.value));
  }
}

std::size_t Bins::of_value(double value) const {
  if (std::isnan(value)) {
    const auto symbol = std::ranges::find(symbols_, bits_of(value), bits_of);
    return lows_.size() + static_cast<std::size_t>(symbol - symbols_.begin());
  }
  if (lows_.empty()) {
    return named_count();
  }
  const auto second = lows_.begin() + 1;
  return static_cast<std::size_t>(std::upper_bound(second, lows_.end(), value) - second);
}

ValueRange Bins::range(std::size_t first, std::size_t last) const {
  if (first >= lows_.size()) {
    return {.low = symbols_.at(first - lows_.size())};
  }
  ValueRange range;
  if (first > 0) {
    range.low = cut_between(highs_[first - 1], lows_[first], lows_[first]);
  }
  if (last + 1 < lows_.size()) {
    range.high = cut_between(highs_[last], lows_[last + 1], highs_[last]);
  }
  return range;
}

std::vector<std::size_t> commonest_first(const Rows& rows) {
  std::vector<std::size_t> positions(rows.size());
  std::iota(positions.begin(), positions.end(), std::size_t{0});
  std::ranges::sort(positions, [&rows](std::size_t left, std::size_t right) {
    return std::pair(rows.count(right), left) < std::pair(rows.count(left), right);
  });
  return positions;
}

}  // namespace sidehush::detail
