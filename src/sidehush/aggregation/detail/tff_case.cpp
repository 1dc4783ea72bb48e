#include <sidehush/aggregation/detail/tff_case.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <type_traits>

namespace sidehush::detail {
namespace {

/// Where TFF's counters stop: the count from which its selection keeps a group for certain.
std::uint64_t tff_counter_cap(const TffConfig& config, std::uint64_t max_groups) {
  if (!tff_pads(config)) return config.min_contributors;
  const auto groups = static_cast<double>(max_groups);
  const double step = config.epsilon / (2 * groups);
  const double first = -std::expm1(std::log1p(-config.delta / 2) / groups);
  const double rising = 1 + std::floor(std::log1p(std::tanh(step / 2) * (1 / first - 1)) / step);
  // Written in e^-step, which cannot overflow.
  const double kept =
      first * std::exp((rising - 1) * step) * std::expm1(-rising * step) / std::expm1(-step);
  const double levelling =
      1 + std::floor(std::log(std::exp(-step) - std::expm1(-step) * (1 - kept) / first) / step);
  const double cap = rising + levelling + static_cast<double>(config.min_contributors) - 1;
  if (!std::isfinite(cap) || cap > 0x1p53) {
    throw std::invalid_argument("epsilon or delta is too small for min_contributors_to_group");
  }
  return static_cast<std::uint64_t>(cap);
}

void validate_tff_sum(const TffSum& sum, bool needs_linf) {
  const bool widens = (sum.input == ValueType::kInt32 && sum.output == ValueType::kInt64) ||
                      (sum.input == ValueType::kFloat && sum.output == ValueType::kDouble);
  if (sum.input != sum.output && !widens) {
    throw std::invalid_argument(
        fmt::format("TFF cannot sum {} into {}", type_name(sum.input), type_name(sum.output)));
  }
  if (needs_linf && sum.linf <= 0) {
    throw std::invalid_argument("without a domain or min_contributors_to_group, a sum needs linf");
  }
  if (std::max({sum.linf, sum.l1, sum.l2}) <= 0) {
    throw std::invalid_argument("a sum needs one of linf, l1 and l2");
  }
}

std::uint64_t tff_key_hash(ValueType type, const std::string& key) {
  if (type == ValueType::kString) return std::hash<std::string>{}(key);
  return with_number_type(type, [&]<typename Number>(Number) -> std::uint64_t {
    const auto number = from_bits<Number>(key_to_bits(key));
    if constexpr (std::is_integral_v<Number>) return static_cast<std::uint64_t>(number);
    return std::hash<Number>{}(number);
  });
}

}  // namespace

StateSchema tff_schema(const TffConfig& config) {
  if (config.epsilon <= 0 || config.delta <= 0 || config.delta >= 1) {
    throw std::invalid_argument("epsilon must be above 0, and delta between 0 and 1");
  }
  if (!config.domain.empty() && config.domain.size() != config.keys.size()) {
    throw std::invalid_argument("the domain needs one list of values for each key");
  }
  StateSchema schema{.keys = config.keys,
                     .sums = {},
                     .max_groups = config.keys.empty() ? 1 : config.max_groups,
                     .max_string_length = config.max_string_length};
  for (const TffSum& sum : config.sums) {
    validate_tff_sum(sum, config.domain.empty() && config.min_contributors == 0);
    schema.sums.push_back(sum.output);
  }
  validate(schema);
  // TFF counts rows, so one client can take a counter from 0 to its cap.
  if (config.min_contributors > 0) schema.counter_step = tff_counter_cap(config, schema.max_groups);
  return schema;
}

std::uint64_t tff_part(const std::vector<ValueType>& types, const std::vector<std::string>& keys,
                       std::uint64_t parts) {
  std::uint64_t hash = 0;
  for (std::size_t column = 0; column < types.size(); ++column) {
    hash ^= tff_key_hash(types[column], keys[column]) + 0x9e3779b9 + (hash << 6U) + (hash >> 2U);
  }
  return hash % parts;
}

std::string key_from_bits(ValueType type, std::uint64_t bits) {
  std::string key(fixed_width(type), '\0');
  std::memcpy(key.data(), &bits, key.size());
  return key;
}

std::uint64_t key_to_bits(const std::string& key) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, key.data(), std::min(key.size(), sizeof bits));
  return bits;
}

}  // namespace sidehush::detail
