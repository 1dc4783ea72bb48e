#include <sidehush/audit/observations.hpp>

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <utility>

#include <absl/container/flat_hash_map.h>

#include <sidehush/audit/detail/cells.hpp>
#include <sidehush/audit/detail/event.hpp>
#include <sidehush/audit/detail/rows.hpp>

namespace sidehush {
namespace detail {

class ObservationStore {
 public:
  explicit ObservationStore(std::vector<std::string> columns)
      : columns_(std::move(columns)), packed_(columns_.size()) {}

  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  [[nodiscard]] const std::vector<std::string>& inputs() const { return inputs_; }
  [[nodiscard]] const SymbolTable& symbols() const { return symbols_; }

  /// Null for an input without rows.
  [[nodiscard]] const Rows* rows(std::string_view input) const {
    const std::size_t index = index_of(input);
    return index < counters_.size() ? &counters_[index].rows() : nullptr;
  }

  void add(std::string_view input, std::span<const Cell> row, std::uint64_t count) {
    const std::size_t index = index_of(input);
    const bool is_new = index == counters_.size();
    require_room(input, is_new ? 0 : counters_[index].rows().total(), count);
    if (is_new) {
      counters_.emplace_back(columns_.size());
      inputs_.emplace_back(input);
      indices_.emplace(inputs_.back(), index);
    }
    std::ranges::transform(row, packed_.begin(),
                           [this](const Cell& cell) { return symbols_.pack(cell); });
    counters_[index].add(packed_, count);
  }

  void visit(const Rows& rows, std::span<const std::uint32_t> order,
             const Observations::Visitor& visitor) const {
    std::vector<Cell> cells(columns_.size());
    for (const std::uint32_t position : order) {
      std::ranges::transform(rows.row(position), cells.begin(),
                             [this](double cell) { return symbols_.unpack(cell); });
      visitor(cells, rows.count(position));
    }
  }

  static void require_room(std::string_view input, std::uint64_t held, std::uint64_t added) {
    if (added > Observations::kMaxRows - held) {
      throw std::invalid_argument("the counts of input " + detail::quoted_label(input) +
                                  " add up to more than 2^53, the limit");
    }
  }

 private:
  /// The number of inputs, for one that is not among them.
  [[nodiscard]] std::size_t index_of(std::string_view input) const {
    // Most logs have two inputs, which are compared faster than hashed.
    if (inputs_.size() <= 4) {
      return static_cast<std::size_t>(std::find(inputs_.begin(), inputs_.end(), input) -
                                      inputs_.begin());
    }
    const auto entry = indices_.find(absl::string_view(input.data(), input.size()));
    return entry == indices_.end() ? inputs_.size() : entry->second;
  }

  std::vector<std::string> columns_;
  std::vector<std::string> inputs_;
  std::vector<RowCounter> counters_;
  absl::flat_hash_map<std::string, std::size_t> indices_;
  SymbolTable symbols_;
  std::vector<double> packed_;
};

}  // namespace detail

namespace {

std::vector<std::uint32_t> positions_of(const detail::Rows& rows) {
  std::vector<std::uint32_t> positions(rows.size());
  std::iota(positions.begin(), positions.end(), 0U);
  return positions;
}

}  // namespace

Observations::Observations(std::vector<std::string> columns)
    : store_(std::make_unique<detail::ObservationStore>(std::move(columns))) {
  if (store_->columns().empty()) {
    throw std::invalid_argument("observations need at least one column");
  }
}

Observations::Observations(const Observations& other)
    : store_(std::make_unique<detail::ObservationStore>(*other.store_)) {}
Observations::Observations(Observations&& other) noexcept = default;
Observations& Observations::operator=(Observations&& other) noexcept = default;
Observations::~Observations() = default;

Observations& Observations::operator=(const Observations& other) {
  if (this != &other) {
    *this = Observations(other);
  }
  return *this;
}

void Observations::add(std::string_view input, std::span<const Cell> row, std::uint64_t count) {
  if (row.size() != columns().size()) {
    throw std::invalid_argument("a row has " + std::to_string(row.size()) +
                                " cells, but the number of columns is " +
                                std::to_string(columns().size()));
  }
  if (count > 0) {
    store_->add(input, row, count);
  }
}

void Observations::merge(const Observations& other) {
  if (columns() != other.columns()) {
    throw std::invalid_argument("cannot merge observations whose columns differ");
  }
  for (const std::string& input : other.store_->inputs()) {
    detail::ObservationStore::require_room(input, rows(input), other.rows(input));
  }
  for (const std::string& input : other.store_->inputs()) {
    const detail::Rows& added = *other.store_->rows(input);
    other.store_->visit(added, positions_of(added),
                        [&](auto row, std::uint64_t count) { store_->add(input, row, count); });
  }
}

const std::vector<std::string>& Observations::columns() const { return store_->columns(); }

std::vector<std::string> Observations::inputs() const {
  std::vector<std::string> sorted = store_->inputs();
  std::ranges::sort(sorted);
  return sorted;
}

std::uint64_t Observations::rows(std::string_view input) const {
  const detail::Rows* held = store_->rows(input);
  return held == nullptr ? 0 : held->total();
}

void Observations::for_each(std::string_view input, const Visitor& visit) const {
  const detail::Rows* held = store_->rows(input);
  if (held == nullptr) {
    return;
  }
  const auto cell_less = [this](double left, double right) {
    return left < right || (!(left > right) && store_->symbols().less(left, right));
  };
  std::vector<std::uint32_t> order = positions_of(*held);
  std::ranges::sort(order, [&](std::uint32_t left, std::uint32_t right) {
    return std::ranges::lexicographical_compare(held->row(left), held->row(right), cell_less);
  });
  store_->visit(*held, order, visit);
}

}  // namespace sidehush
