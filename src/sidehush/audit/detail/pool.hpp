#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <sidehush/audit/detail/event.hpp>

namespace sidehush::detail {

/// A weight for each of a pair's two inputs. Counts up to 2^53 are exact.
using Weights = std::array<double, 2>;

/// Rows of both inputs of a pair in one list. It refers to the rows it was given.
class Pool {
 public:
  struct Entry {
    const double* cells;
    double weight;
    std::size_t side;
  };

  void add(const Rows& rows, std::size_t side);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] Row row(const Entry& entry) const { return {entry.cells, width_}; }
  [[nodiscard]] const Weights& totals() const { return totals_; }
  [[nodiscard]] bool has_both_sides() const { return totals_[0] > 0 && totals_[1] > 0; }

 private:
  std::size_t width_ = 0;
  std::vector<Entry> entries_;
  Weights totals_{};
};

/// The values of a feature on a pool, cut into bins: numbers ascending, then the commonest symbols,
/// then one bin for all other symbols.
class Bins {
 public:
  /// Bins hold about 1/resolution of an input, and shrink towards each input's two extremes, so
  /// that tails and the edges of a support can be cut off exactly.
  Bins(FeaturePointer feature, const Pool& pool, double resolution);

  [[nodiscard]] const FeaturePointer& feature() const { return feature_; }
  [[nodiscard]] std::size_t numeric_count() const { return lows_.size(); }
  /// The bins that a range can name: all but the last.
  [[nodiscard]] std::size_t named_count() const { return lows_.size() + symbols_.size(); }
  [[nodiscard]] std::size_t count() const { return named_count() + 1; }

  /// The bin of the pool's entry number `entry`.
  [[nodiscard]] std::size_t of_entry(std::size_t entry) const { return of_entry_[entry]; }
  /// The bin of any value.
  [[nodiscard]] std::size_t of_value(double value) const;
  /// The pool's weight in each bin.
  [[nodiscard]] const std::vector<Weights>& histogram() const { return histogram_; }

  /// The values in bins `first` to `last`, which are numeric or one symbol. Between reals, its
  /// ends are the shortest decimals that cut the pool in the same place.
  [[nodiscard]] ValueRange range(std::size_t first, std::size_t last) const;

 private:
  struct Valued {
    double value;
    std::uint32_t entry;
  };

  void cut_numbers(std::vector<Valued>& numbers, const Pool& pool, double resolution);
  void name_symbols(const std::vector<Valued>& symbols, const Pool& pool);

  FeaturePointer feature_;
  std::vector<double> lows_;
  std::vector<double> highs_;
  std::vector<double> symbols_;
  std::vector<std::uint16_t> of_entry_;
  std::vector<Weights> histogram_;
};

/// The positions of `rows`, commonest first; ties keep their order.
[[nodiscard]] std::vector<std::size_t> commonest_first(const Rows& rows);

}  // namespace sidehush::detail
