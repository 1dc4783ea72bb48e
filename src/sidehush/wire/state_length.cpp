#include <sidehush/wire/detail/field_length.hpp>
#include <sidehush/wire/state_length.hpp>

#include <algorithm>
#include <stdexcept>

namespace sidehush {
namespace {

using detail::field_length;
using detail::max_width;
using detail::varint_size;

/// The most that a field grows when its body grows by `bytes`, as v(x + d) - v(x) <= v(d).
constexpr std::uint64_t with_prefix(std::uint64_t bytes) { return bytes + varint_size(bytes); }

/// The most that a state grows when it gains `groups` groups and each copy of its input count
/// gains `count_growth` bytes.
std::uint64_t state_growth(const StateSchema& schema, std::uint64_t groups,
                           std::uint64_t count_growth = 0) {
  std::uint64_t growth = count_growth;
  for (const ValueType key : schema.keys) {
    const std::uint64_t content = groups * max_width(key, schema.max_string_length);
    growth += with_prefix(field_length(content) + varint_size(groups));
  }
  for (const ValueType sum : schema.sums) {
    growth += with_prefix(field_length(groups * detail::fixed_width(sum)) + count_growth);
  }
  if (schema.counter_step > 0) growth += field_length(groups * varint_size(schema.counter_step));
  return growth;
}

/// The most content that one group adds, over all columns.
std::uint64_t max_group_content(const StateSchema& schema) {
  std::uint64_t bytes = schema.counter_step > 0 ? varint_size(schema.counter_step) : 0;
  for (const ValueType key : schema.keys) bytes += max_width(key, schema.max_string_length);
  for (const ValueType sum : schema.sums) bytes += detail::fixed_width(sum);
  return bytes;
}

void validate_parts(const StateSchema& schema, std::uint64_t parts) {
  validate(schema);
  if (parts == 0) throw std::invalid_argument("the number of parts must be at least 1");
}

}  // namespace

std::uint64_t encoded_length(const StateSchema& schema, const StateSizes& sizes) {
  if (sizes.key_bytes.size() != schema.keys.size()) {
    throw std::logic_error("encoded_length needs one size for each key column");
  }
  std::uint64_t length = detail::count_length(sizes.inputs);
  for (const std::uint64_t content : sizes.key_bytes) {
    length += field_length(detail::key_body_length(sizes.groups, content));
  }
  for (const ValueType sum : schema.sums) {
    const std::uint64_t content = sizes.groups * detail::fixed_width(sum);
    length += field_length(detail::sum_body_length(sizes.inputs, content));
  }
  return length + detail::optional_length(sizes.counter_bytes);
}

std::uint64_t state_sensitivity(const StateSchema& schema) {
  validate(schema);
  return state_growth(schema, schema.max_groups);
}

std::uint64_t partition_sensitivity(const StateSchema& schema, std::uint64_t parts) {
  validate_parts(schema, parts);
  if (parts == 1) return state_sensitivity(schema);
  const std::uint64_t groups = schema.max_groups;
  const std::uint64_t content = groups * max_group_content(schema);
  const std::uint64_t framing = state_growth(schema, groups) - content;
  const std::uint64_t group_by_group = 2 * groups * state_growth(schema, 1);
  const std::uint64_t part_by_part = 2 * content + std::min(2 * groups, parts) * framing;
  return std::min(group_by_group, part_by_part);
}

std::uint64_t tff_sensitivity(const StateSchema& schema, std::uint64_t parts) {
  validate_parts(schema, parts);
  const std::uint64_t changed_parts = std::min(2 * schema.max_groups, parts);
  const auto column = [&](std::uint64_t width) {
    const std::uint64_t content = schema.max_groups * width;
    return content + changed_parts * varint_size(content);
  };
  std::uint64_t total = column(1);  // TFF allows for counters whether or not there are any.
  for (const ValueType key : schema.keys) total += column(max_width(key, schema.max_string_length));
  for (const ValueType sum : schema.sums) total += column(detail::fixed_width(sum));
  return total;
}

std::uint64_t detail::sensitivity_with_refusals(const StateSchema& schema) {
  validate(schema);
  return state_growth(schema, schema.max_groups, count_length(1));
}

}  // namespace sidehush
