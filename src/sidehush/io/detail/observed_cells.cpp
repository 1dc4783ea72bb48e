#include <sidehush/io/detail/observed_cells.hpp>

#include <sidehush/io/detail/numeral.hpp>
#include <sidehush/io/detail/strings.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <limits>

namespace sidehush::detail {
namespace {

std::optional<std::int64_t> exact_integer(std::string_view digits) {
  std::int64_t value = 0;
  const char* const start = digits.data();
  const char* const end = start + digits.size();
  const auto [stop, error] = std::from_chars(start, end, value);
  return error == std::errc{} && stop == end ? std::optional(value) : std::nullopt;
}

/// A short cut for the usual cell: digits, too few to overflow, the first of them not 0.
bool read_short_natural(std::string_view text, std::int64_t& value) {
  if (text.size() > std::numeric_limits<std::int64_t>::digits10 || text.front() == '0')
    return false;
  value = 0;
  for (const char c : text) {
    if (!is_digit(c)) return false;
    value = 10 * value + (c - '0');
  }
  return true;
}

}  // namespace

Cell observed_cell(std::string_view text, std::optional<std::string_view> numeral) {
  if (text.empty()) return {};
  if (!numeral) {
    // Undo the apostrophe with which write_csv_row guards a formula.
    return text.front() == '\'' && is_formula(text.substr(1)) ? text.substr(1) : text;
  }
  if (std::int64_t value = 0; read_short_natural(text, value)) return value;
  if (text.size() > 1 && text.front() == '0' && std::ranges::all_of(text, is_digit)) return text;
  if (*numeral == "nan") return "NaN";
  if (*numeral == "-0") return -0.0;
  if (const std::optional<std::int64_t> integer = exact_integer(*numeral)) return *integer;
  if (std::ranges::all_of(*numeral, [](char c) { return is_digit(c) || c == '-'; })) return text;
  return nearest_double(*numeral);
}

std::optional<std::int64_t> whole_number(std::string_view numeral) {
  if (const std::optional<std::int64_t> integer = exact_integer(numeral)) return integer;
  const std::size_t e = std::min(numeral.find('e'), numeral.size());
  const auto exponent = e < numeral.size() ? exact_integer(numeral.substr(e + 1)) : 0;
  constexpr std::int64_t kMaxExponent = 400;
  if (!exponent || *exponent > kMaxExponent || *exponent < -kMaxExponent) return std::nullopt;
  std::string digits(numeral.substr(0, e));
  const std::size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  const auto sign = static_cast<std::int64_t>(digits.starts_with('-'));
  const auto whole_length =
      static_cast<std::size_t>(std::max(sign, static_cast<std::int64_t>(point) + *exponent));
  if (digits.find_first_not_of('0', whole_length) != std::string::npos) return std::nullopt;
  digits.resize(whole_length, '0');
  return exact_integer(digits.insert(static_cast<std::size_t>(sign), "0"));
}

std::string cell_text(const Cell& cell) {
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) return std::to_string(*integer);
  if (const auto* real = std::get_if<double>(&cell)) return fmt::format("{}", *real);
  if (const auto* label = std::get_if<std::string_view>(&cell)) return std::string(*label);
  return "";
}

void MixedColumns::see(std::span<const Cell> row, std::uint64_t line) {
  if (columns_.size() < row.size()) columns_.resize(row.size());
  for (std::size_t index = 0; index < row.size(); ++index) {
    Column& column = columns_[index];
    if (const auto* label = std::get_if<std::string_view>(&row[index])) {
      if (!column.label) column.label = Label{index, line, std::string(*label)};
    } else if (!std::holds_alternative<std::monostate>(row[index])) {
      column.has_number = true;
    }
  }
}

void MixedColumns::merge(const MixedColumns& other) {
  if (columns_.size() < other.columns_.size()) columns_.resize(other.columns_.size());
  for (std::size_t index = 0; index < other.columns_.size(); ++index) {
    Column& ours = columns_[index];
    const Column& theirs = other.columns_[index];
    ours.has_number = ours.has_number || theirs.has_number;
    if (theirs.label && (!ours.label || theirs.label->line < ours.label->line)) {
      ours.label = theirs.label;
    }
  }
}

std::optional<MixedColumns::Label> MixedColumns::first_label() const {
  std::optional<Label> first;
  for (const Column& column : columns_) {
    if (column.has_number && column.label && (!first || column.label->line < first->line)) {
      first = column.label;
    }
  }
  return first;
}

}  // namespace sidehush::detail
