#include <sidehush/audit/detail/cells.hpp>

#include <limits>

namespace sidehush::detail {
namespace {

static_assert(std::numeric_limits<long double>::digits >= 64, "must hold every int64 exactly");

/// Whether `real` is the value of an int64. -0.0 is not: its sign can give an input away.
bool is_int64(double real) {
  return real >= -0x1p63 && real < 0x1p63 && real == std::trunc(real) &&
         bits_of(real) != bits_of(-0.0);
}

int sort_class(const Cell& cell) {
  if (std::holds_alternative<std::monostate>(cell)) {
    return 2;
  }
  return std::holds_alternative<std::string_view>(cell) ? 1 : 0;
}

long double exact_value(const Cell& cell) {
  const auto* whole = std::get_if<std::int64_t>(&cell);
  return whole != nullptr ? static_cast<long double>(*whole) : std::get<double>(cell);
}

}  // namespace

double SymbolTable::pack(const Cell& cell) {
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) {
    return pack_whole(*whole);
  }
  if (const auto* real = std::get_if<double>(&cell)) {
    if (std::isnan(*real)) {
      return pack_label("NaN");
    }
    return is_int64(*real) ? pack_whole(static_cast<std::int64_t>(*real)) : *real;
  }
  const auto* label = std::get_if<std::string_view>(&cell);
  return label != nullptr ? pack_label(*label) : kEmptyCell;
}

double SymbolTable::pack_whole(std::int64_t whole) {
  if (whole >= -kLargestPackedWhole && whole <= kLargestPackedWhole) {
    return static_cast<double>(whole);
  }
  const auto [entry, is_new] = wholes_.try_emplace(whole, symbols_.size() + 1);
  if (is_new) {
    symbols_.emplace_back(whole);
  }
  return symbol_cell(entry->second);
}

double SymbolTable::pack_label(std::string_view label) {
  const auto [entry, is_new] =
      labels_.try_emplace(absl::string_view(label.data(), label.size()), symbols_.size() + 1);
  if (is_new) {
    symbols_.emplace_back(std::string(label));
  }
  return symbol_cell(entry->second);
}

Cell SymbolTable::unpack(double packed) const {
  if (!std::isnan(packed)) {
    return is_int64(packed) ? Cell(static_cast<std::int64_t>(packed)) : Cell(packed);
  }
  if (symbol_of(packed) == 0) {
    return {};
  }
  const Symbol& symbol = symbols_.at(symbol_of(packed) - 1);
  const auto* whole = std::get_if<std::int64_t>(&symbol);
  return whole != nullptr ? Cell(*whole) : Cell(std::string_view(std::get<std::string>(symbol)));
}

double SymbolTable::symbol_number(double packed) const {
  const Cell cell = unpack(packed);
  const auto* whole = std::get_if<std::int64_t>(&cell);
  return whole != nullptr ? static_cast<double>(*whole) : packed;
}

bool SymbolTable::less(double left, double right) const {
  if (!std::isnan(left) && !std::isnan(right)) {
    return left < right || (left == right && std::signbit(left) && !std::signbit(right));
  }
  const Cell first = unpack(left);
  const Cell second = unpack(right);
  if (sort_class(first) != sort_class(second)) {
    return sort_class(first) < sort_class(second);
  }
  return sort_class(first) == 0 ? exact_value(first) < exact_value(second) : first < second;
}

}  // namespace sidehush::detail
