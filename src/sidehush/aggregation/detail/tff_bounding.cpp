#include <sidehush/aggregation/detail/group_table.hpp>
#include <sidehush/aggregation/detail/random_subset.hpp>
#include <sidehush/aggregation/detail/tff_bounding.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <type_traits>

namespace sidehush::detail {
namespace {

/// The bits of a + b. Integers wrap, as TFF's do in practice.
std::uint64_t add_in_type(ValueType type, std::uint64_t a, std::uint64_t b) {
  return with_number_type(type, [&]<typename Number>(Number) {
    if constexpr (std::is_integral_v<Number>) return to_bits(from_bits<Number>(a + b));
    return to_bits(from_bits<Number>(a) + from_bits<Number>(b));
  });
}

/// `value` as a Number. Where C++ leaves that undefined, the nearest one.
template <typename Number>
Number convert_saturating(double value) {
  using Limits = std::numeric_limits<Number>;
  if constexpr (std::is_integral_v<Number>) {
    if (value >= static_cast<double>(Limits::max())) return Limits::max();
    if (value <= static_cast<double>(Limits::min())) return Limits::min();
  }
  return static_cast<Number>(value);
}

double clamp_from_zero(const TffSum& sum, std::uint64_t bits) {
  return with_number_type(sum.input, [&]<typename Number>(Number zero) {
    const auto value = from_bits<Number>(bits);
    if (sum.linf <= 0) return static_cast<double>(value);
    const double linf = std::is_integral_v<Number> ? std::round(sum.linf) : sum.linf;
    return static_cast<double>(std::clamp(value, zero, convert_saturating<Number>(linf)));
  });
}

/// Clamps and rescales one sum of a client's groups. Returns whether the order of addition could
/// have changed the factor.
bool bound_tff_sum(const TffSum& sum, std::size_t column, std::vector<StateGroup>& groups) {
  double l1_norm = 0;
  double squares = 0;
  for (const StateGroup& group : groups) {
    const double value = clamp_from_zero(sum, group.totals[column]);
    l1_norm += std::abs(value);
    squares += value * value;
  }
  double factor = 1;
  if (sum.l1 > 0 && l1_norm > 0) factor = std::min(factor, sum.l1 / l1_norm);
  if (sum.l2 > 0 && squares > 0) factor = std::min(factor, sum.l2 / std::sqrt(squares));
  for (StateGroup& group : groups) {
    const double value = clamp_from_zero(sum, group.totals[column]) * factor;
    group.totals[column] = with_number_type(sum.output, [&]<typename Number>(Number) {
      return to_bits(convert_saturating<Number>(value));
    });
  }
  return factor < 1 && groups.size() > 2;
}

}  // namespace

TffBounding::TffBounding(const TffConfig& config)
    : sums_(config.sums), schema_(tff_schema(config)) {
  for (const auto& values : config.domain) domain_.emplace_back(values.begin(), values.end());
}

bool TffBounding::is_too_long(const TffRow& row) const {
  for (std::size_t column = 0; column < row.keys.size(); ++column) {
    const bool is_text = schema_.keys[column] == ValueType::kString;
    if (is_text && row.keys[column].size() > schema_.max_string_length) return true;
  }
  return false;
}

bool TffBounding::in_domain(const TffRow& row) const {
  for (std::size_t column = 0; column < domain_.size(); ++column) {
    if (!domain_[column].contains(row.keys[column])) return false;
  }
  return true;
}

std::vector<StateGroup> TffBounding::combine(const TffContribution& rows) const {
  std::vector<StateGroup> groups;
  std::map<std::vector<std::string>, std::size_t> places;
  for (const TffRow& row : rows) {
    if (!in_domain(row)) continue;
    const auto [place, is_new] = places.emplace(row.keys, groups.size());
    if (is_new) groups.push_back({row.keys, std::vector<std::uint64_t>(sums_.size())});
    StateGroup& group = groups[place->second];
    ++group.counter;
    for (std::size_t sum = 0; sum < sums_.size(); ++sum) {
      group.totals[sum] = add_in_type(sums_[sum].input, group.totals[sum], row.values[sum]);
    }
  }
  return groups;
}

std::optional<TffBounded> TffBounding::bound(const TffContribution& rows,
                                             RandomSource& source) const {
  if (std::ranges::any_of(rows, [&](const TffRow& row) { return is_too_long(row); })) {
    return std::nullopt;
  }
  TffBounded bounded{.groups = combine(rows)};
  bounded.varies = bounded.groups.size() > schema_.max_groups;
  keep_random_subset(bounded.groups, schema_.max_groups, source);
  for (std::size_t sum = 0; sum < sums_.size(); ++sum) {
    if (bound_tff_sum(sums_[sum], sum, bounded.groups)) bounded.varies = true;
  }
  return bounded;
}

void TffBounding::add(const StateGroup& group, std::span<std::uint64_t> cells) const {
  cells[kCounterCell] = std::min(cells[kCounterCell] + group.counter, schema_.counter_step);
  for (std::size_t sum = 0; sum < sums_.size(); ++sum) {
    std::uint64_t& total = cells[kFirstTotalCell + sum];
    total = add_in_type(sums_[sum].output, total, group.totals[sum]);
  }
}

}  // namespace sidehush::detail
