#include <sidehush/wire/schema.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

namespace sidehush {
namespace {

constexpr std::array<std::pair<ValueType, std::string_view>, 6> kTypeNames{{
    {ValueType::kFloat, "float"},
    {ValueType::kDouble, "double"},
    {ValueType::kInt32, "int32"},
    {ValueType::kString, "string"},
    {ValueType::kInt64, "int64"},
    {ValueType::kUint64, "uint64"},
}};

void require_range(std::string_view what, std::uint64_t value, std::uint64_t low,
                   std::uint64_t high) {
  if (value < low || value > high) {
    throw std::invalid_argument(
        fmt::format("{} must be from {} to {}, not {}", what, low, high, value));
  }
}

}  // namespace

std::string_view type_name(ValueType type) {
  for (const auto& [known, name] : kTypeNames) {
    if (known == type) return name;
  }
  throw std::logic_error("not a ValueType");
}

ValueType parse_value_type(std::string_view name) {
  for (const auto& [type, known] : kTypeNames) {
    if (known == name) return type;
  }
  throw std::invalid_argument(fmt::format(
      "unknown type '{}': use float, double, int32, int64, uint64 or string", name.substr(0, 40)));
}

void validate(const StateSchema& schema) {
  require_range("the number of keys", schema.keys.size(), 0, 256);
  require_range("the number of sums", schema.sums.size(), 0, 256);
  require_range("the limit on a client's groups", schema.max_groups, 1, std::uint64_t{1} << 31);
  require_range("the limit on a key's bytes", schema.max_string_length, 1, std::uint64_t{1} << 20);
  if (schema.keys.empty() && schema.sums.empty()) {
    throw std::invalid_argument("a state needs at least one key or one sum");
  }
  if (std::ranges::count(schema.sums, ValueType::kString) > 0) {
    throw std::invalid_argument("a sum cannot have the type string");
  }
}

}  // namespace sidehush
