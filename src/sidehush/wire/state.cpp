#include <sidehush/wire/detail/state_reader.hpp>
#include <sidehush/wire/detail/state_writer.hpp>
#include <sidehush/wire/state.hpp>

#include <algorithm>
#include <stdexcept>

namespace sidehush {
namespace {

bool fits_schema(const StateSchema& schema, const StateGroup& group) {
  const auto key_fits = [&](ValueType type, const std::string& key) {
    return type == ValueType::kString ? key.size() <= schema.max_string_length
                                      : key.size() == detail::fixed_width(type);
  };
  const auto total_fits = [](ValueType type, std::uint64_t bits) {
    return detail::fixed_width(type) == sizeof bits || bits >> 32U == 0;
  };
  return std::ranges::equal(schema.keys, group.keys, key_fits) &&
         std::ranges::equal(schema.sums, group.totals, total_fits);
}

}  // namespace

std::string encode_state(const StateSchema& schema, const State& state) {
  validate(schema);
  detail::StateWriter writer(schema, state.inputs);
  for (const StateGroup& group : state.groups) {
    if (!fits_schema(schema, group)) {
      throw std::invalid_argument("a group's keys or totals do not fit the schema");
    }
    writer.measure({detail::pack_keys(schema.keys, group.keys), group.totals, group.counter});
  }
  std::string bytes(writer.length(), '\0');
  writer.begin(bytes);
  for (const StateGroup& group : state.groups) {
    writer.write({detail::pack_keys(schema.keys, group.keys), group.totals, group.counter});
  }
  return bytes;
}

State decode_state(const StateSchema& schema, std::string_view bytes) {
  validate(schema);
  detail::StateReader reader(schema, bytes);
  State state{.inputs = reader.inputs(), .groups = {}};
  std::vector<std::string> packed_keys;
  while (reader.next()) {
    const detail::GroupView group = reader.group();
    packed_keys.emplace_back(group.packed_key);
    state.groups.push_back({detail::unpack_keys(schema.keys, group.packed_key),
                            {group.totals.begin(), group.totals.end()},
                            group.counter});
  }
  std::sort(packed_keys.begin(), packed_keys.end());
  if (std::adjacent_find(packed_keys.begin(), packed_keys.end()) != packed_keys.end()) {
    throw std::invalid_argument("not a valid state: it lists a group twice");
  }
  return state;
}

}  // namespace sidehush
