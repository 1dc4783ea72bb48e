#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace sidehush {

namespace detail {
class ObservationStore;
}  // namespace detail

/// One cell of an observation: empty (nothing happened), a whole number, a real or a label.
/// A real with a whole value is that whole number, -0.0 differs from 0, and NaN is the label "NaN".
using Cell = std::variant<std::monostate, std::int64_t, double, std::string_view>;

/// What was seen of a mechanism: for each input, how often each row of cells came out.
/// Memory follows the number of distinct rows. Use one object per thread, and merge them.
/// Spec: AUDIT-ORDER-FREE
class Observations {
 public:
  /// The most rows, with their counts, that one input may have.
  static constexpr std::uint64_t kMaxRows = std::uint64_t{1} << 53U;

  /// Receives a distinct row and its count. The row's labels last as long as the call.
  using Visitor = std::function<void(std::span<const Cell> row, std::uint64_t count)>;

  /// Throws std::invalid_argument if there are no columns.
  explicit Observations(std::vector<std::string> columns);
  Observations(const Observations& other);
  Observations(Observations&& other) noexcept;
  Observations& operator=(const Observations& other);
  Observations& operator=(Observations&& other) noexcept;
  ~Observations();

  /// Records that `input` gave `row`, `count` times. Labels are copied; a count of 0 adds nothing.
  /// Throws std::invalid_argument, and adds nothing, if the row does not have one cell per column
  /// or the input would pass kMaxRows.
  void add(std::string_view input, std::span<const Cell> row, std::uint64_t count = 1);
  void add(std::string_view input, std::initializer_list<Cell> row, std::uint64_t count = 1) {
    add(input, std::span<const Cell>(row.begin(), row.size()), count);
  }

  /// Adds every row of `other`. Throws std::invalid_argument, and adds nothing, if the columns
  /// differ or an input would pass kMaxRows.
  void merge(const Observations& other);

  [[nodiscard]] const std::vector<std::string>& columns() const;

  /// The inputs that have rows, in byte order.
  [[nodiscard]] std::vector<std::string> inputs() const;

  /// The rows of `input`, with their counts; 0 for an input that was never added.
  [[nodiscard]] std::uint64_t rows(std::string_view input) const;

  /// Visits the distinct rows of `input` in an order that does not depend on how they were added:
  /// column by column, numbers ascending, then labels in byte order, then the empty cell.
  void for_each(std::string_view input, const Visitor& visit) const;

 private:
  std::unique_ptr<detail::ObservationStore> store_;
};

}  // namespace sidehush
