#include <sidehush/audit/detail/event.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace sidehush::detail {

std::string Feature::describe(const ValueRange& range) const {
  const std::string low = cell_text(range.low, schema().symbols);
  const std::string high = cell_text(range.high, schema().symbols);
  if (std::isnan(range.low)) {
    return fmt::format("{} is {}", name(), low);
  }
  if (range.low == range.high) {
    return fmt::format("{} = {}", name(), low);
  }
  if (range.low == -kUnbounded) {
    return range.high == kUnbounded ? name() + " is a number"
                                    : fmt::format("{} <= {}", name(), high);
  }
  return range.high == kUnbounded ? fmt::format("{} >= {}", name(), low)
                                  : fmt::format("{} <= {} <= {}", low, name(), high);
}

bool Event::contains(Row row) const {
  return std::ranges::all_of(conditions, [row](const Condition& condition) {
    return condition.range.contains(condition.feature->value(row));
  });
}

std::uint64_t Event::hits(const Rows& rows) const {
  std::uint64_t sum = 0;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    sum += rows.count(index) * static_cast<std::uint64_t>(contains(rows.row(index)));
  }
  return sum;
}

std::string Event::describe() const {
  std::string text;
  for (const Condition& condition : conditions) {
    text += (text.empty() ? "" : " and ") + condition.feature->describe(condition.range);
  }
  return text;
}

std::string cell_text(double cell, const SymbolTable& symbols) {
  const Cell unpacked = symbols.unpack(cell);
  if (const auto* whole = std::get_if<std::int64_t>(&unpacked)) {
    return std::to_string(*whole);
  }
  if (const auto* label = std::get_if<std::string_view>(&unpacked)) {
    return fmt::format("\"{}\"", *label);
  }
  return std::isnan(cell) ? "empty" : fmt::format("{}", cell);
}

std::string quoted_label(std::string_view label) {
  std::string quoted = "'";
  for (const char& byte : label) quoted += byte == 0 ? "\\x00" : std::string_view(&byte, 1);
  return quoted + "'";
}

std::string short_list(const std::vector<std::string>& items) {
  constexpr std::size_t kShown = 8;
  const auto shown = std::span(items).first(std::min(items.size(), kShown));
  const std::string text = fmt::format("{}", fmt::join(shown, ", "));
  return items.size() > kShown ? fmt::format("{} and {} more", text, items.size() - kShown) : text;
}

}  // namespace sidehush::detail
