#include <sidehush/aggregation/detail/tff_replay.hpp>
#include <sidehush/aggregation/detail/worst_pair.hpp>
#include <sidehush/wire/detail/field_length.hpp>
#include <sidehush/wire/detail/group_view.hpp>
#include <sidehush/wire/state_length.hpp>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace sidehush::detail {
namespace {

constexpr std::uint64_t kWitnessBytes = std::uint64_t{1} << 22U;

/// Numbers the groups that a query allows, starting with those that have the longest keys.
class LongestKeys {
 public:
  explicit LongestKeys(const TffConfig& config) : config_(&config) {
    for (std::size_t column = 0; column < config.domain.size(); ++column) {
      const std::set distinct(config.domain[column].begin(), config.domain[column].end());
      auto& values = domain_.emplace_back(distinct.begin(), distinct.end());
      if (config.keys[column] != ValueType::kString) continue;
      std::erase_if(values, [&](const auto& key) { return key.size() > config.max_string_length; });
      std::ranges::stable_sort(values, std::greater{}, &std::string::size);
    }
  }

  /// Nothing once the groups have run out.
  [[nodiscard]] std::optional<std::vector<std::string>> at(std::uint64_t number) const {
    std::vector<std::string> keys;
    for (std::size_t column = 0; column < config_->keys.size(); ++column) {
      if (!domain_.empty() && domain_[column].empty()) return std::nullopt;
      keys.push_back(take_digits(column, number));
    }
    return number == 0 ? std::optional(keys) : std::nullopt;
  }

 private:
  /// The key that the low digits of `number` spell, which are removed from it.
  std::string take_digits(std::size_t column, std::uint64_t& number) const {
    const auto take = [&](std::uint64_t base) {
      return std::exchange(number, number / base) % base;
    };
    if (!domain_.empty()) return domain_[column][take(domain_[column].size())];
    const ValueType type = config_->keys[column];
    if (type != ValueType::kString) {
      return key_from_bits(type, with_number_type(type, [&]<typename Number>(Number) {
                             return to_bits(static_cast<Number>(take(1U << 24U)));
                           }));
    }
    std::string key(config_->max_string_length, 'a');
    for (char& byte : key) byte = static_cast<char>(('a' + take(256)) % 256);
    return key;
  }

  const TffConfig* config_;
  std::vector<std::vector<std::string>> domain_;
};

/// Deals `groups` groups to each client. They share no part, and together cover as many as they
/// can, evenly, because a part's first group costs the most.
void deal_groups(const TffConfig& config, std::uint64_t groups, std::uint64_t parts,
                 WorstPair& pair) {
  const std::uint64_t covered = std::min(2 * groups, parts);
  const LongestKeys candidates(config);
  struct Share {
    TffContribution* client;
    std::uint64_t room;
  };
  std::map<std::uint64_t, Share> shares;
  const std::uint64_t wanted = parts == 1 ? groups : 2 * groups;
  const std::uint64_t tries = 16 * wanted + 256;
  for (std::uint64_t number = 0; number < tries && pair.a.size() + pair.b.size() < wanted;
       ++number) {
    const auto keys = candidates.at(number);
    if (!keys) break;
    const std::uint64_t part = tff_part(config.keys, *keys, parts);
    if (const std::uint64_t place = shares.size(); place < covered) {
      // Parts go to b and a in turn, and a client's groups are dealt round its parts.
      const std::uint64_t own_parts = (covered + 1 - place % 2) / 2;
      const std::uint64_t room = (groups + own_parts - 1 - place / 2) / own_parts;
      shares.emplace(part, Share{place % 2 == 0 ? &pair.b : &pair.a, room});
    }
    const auto share = shares.find(part);
    if (share == shares.end() || share->second.room == 0) continue;
    --share->second.room;
    share->second.client->push_back({*keys, std::vector<std::uint64_t>(config.sums.size())});
  }
}

TffContribution repeat_rows(const TffContribution& rows, std::uint64_t times) {
  TffContribution repeated;
  for (const TffRow& row : rows) repeated.insert(repeated.end(), times, row);
  return repeated;
}

std::vector<std::uint64_t> replayed_lengths(const TffConfig& config, const TffContribution& client,
                                            std::uint64_t parts) {
  SeededRandom unused(0);
  const Replay result =
      replay({config, {{client}}, parts > 1 ? std::optional(parts) : std::nullopt}, unused);
  if (parts == 1) return {result.unpadded.size()};
  std::vector<std::uint64_t> lengths;
  lengths.reserve(parts);
  for (const std::string& part : result.parts) lengths.push_back(part.size());
  return lengths;
}

WorstPair worst_pair(const TffConfig& config, std::uint64_t parts) {
  const StateSchema schema = tff_schema(config);
  // TFF counts rows, so 128 of them give a counter its second byte.
  const std::uint64_t rows_a_group = varint_size(schema.counter_step) > 1 ? 128 : 1;
  const std::uint64_t row_bytes = max_packed_length(schema) + 8 * schema.sums.size();
  const std::uint64_t affordable = kWitnessBytes / (rows_a_group * (row_bytes + 64));
  WorstPair pair;
  deal_groups(config, std::clamp<std::uint64_t>(affordable, 1, schema.max_groups), parts, pair);
  // Without keys TFF partitions no state that lacks a row, so there is no gap to show.
  if (schema.keys.empty() && parts > 1) pair.a = pair.b;
  pair.a = repeat_rows(pair.a, rows_a_group);
  pair.b = repeat_rows(pair.b, rows_a_group);
  pair.lengths_a = replayed_lengths(config, pair.a, parts);
  pair.lengths_b = replayed_lengths(config, pair.b, parts);
  for (std::size_t part = 0; part < parts; ++part) {
    const auto [shorter, longer] = std::minmax(pair.lengths_a[part], pair.lengths_b[part]);
    pair.gap += longer - shorter;
  }
  return pair;
}

}  // namespace

SensitivityCheck check_sensitivity(const TffConfig& config, std::uint64_t parts) {
  const StateSchema schema = tff_schema(config);
  const bool can_refuse = std::ranges::count(schema.keys, ValueType::kString) > 0;
  return {
      tff_sensitivity(schema, parts), partition_sensitivity(schema, parts),
      can_refuse && parts == 1 ? std::optional(sensitivity_with_refusals(schema)) : std::nullopt,
      worst_pair(config, parts)};
}

}  // namespace sidehush::detail
