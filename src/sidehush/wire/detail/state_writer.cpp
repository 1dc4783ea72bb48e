#include <sidehush/wire/detail/field_length.hpp>
#include <sidehush/wire/detail/state_fields.hpp>
#include <sidehush/wire/detail/state_writer.hpp>

#include <protozero/types.hpp>

#include <algorithm>
#include <stdexcept>

namespace sidehush::detail {
namespace {

using protozero::pbf_wire_type;

void put_varint(char*& out, std::uint64_t value) {
  out += protozero::add_varint_to_buffer(out, value);
}

/// Writes a field unless `value`, which is its number or its length, is zero.
void put_optional(char*& out, std::uint32_t field, pbf_wire_type type, std::uint64_t value) {
  if (value == 0) return;
  put_varint(out, protozero::tag_and_type(field, type));
  put_varint(out, value);
}

void open_field(char*& out, std::uint32_t field, std::uint64_t length) {
  put_varint(out, protozero::tag_and_type(field, pbf_wire_type::length_delimited));
  put_varint(out, length);
}

/// Leaves room for a field of `length` bytes and returns where they go.
char* reserve_content(char*& out, std::uint32_t field, std::uint64_t length) {
  put_optional(out, field, pbf_wire_type::length_delimited, length);
  out += length;
  return out - length;
}

}  // namespace

StateWriter::StateWriter(const StateSchema& schema, std::uint64_t inputs)
    : schema_(&schema),
      sizes_{.inputs = inputs, .key_bytes = std::vector<std::uint64_t>(schema.keys.size())},
      keys_(schema.keys.size()),
      sums_(schema.sums.size()) {}

void StateWriter::measure(const GroupView& group) {
  std::string_view packed = group.packed_key;
  for (std::size_t column = 0; column < keys_.size(); ++column) {
    const std::size_t before = packed.size();
    const std::string_view key = take_key(packed, schema_->keys[column]);
    sizes_.key_bytes[column] += before - packed.size();
    keys_[column].length_bytes += before - packed.size() - key.size();
  }
  if (schema_->counter_step > 0) sizes_.counter_bytes += varint_size(group.counter);
  ++sizes_.groups;
}

void StateWriter::begin(std::span<char> out) {
  if (out.size() < length()) throw std::logic_error("the buffer is shorter than the state");
  char* next = out.data();
  put_optional(next, kStateInputs, pbf_wire_type::varint, sizes_.inputs);
  for (std::size_t column = 0; column < keys_.size(); ++column) {
    const std::uint64_t content = sizes_.key_bytes[column];
    open_field(next, kStateKey, key_body_length(sizes_.groups, content));
    put_optional(next, kKeyType, pbf_wire_type::varint,
                 static_cast<std::uint64_t>(schema_->keys[column]));
    open_field(next, kKeyShape, field_length(varint_size(sizes_.groups)));
    open_field(next, kShapeSizes, varint_size(sizes_.groups));
    put_varint(next, sizes_.groups);
    KeyCursor& cursor = keys_[column];
    cursor.lengths = reserve_content(next, kKeyContent, content);
    cursor.values = cursor.lengths + cursor.length_bytes;
  }
  for (std::size_t column = 0; column < sums_.size(); ++column) {
    const std::uint64_t content = sizes_.groups * fixed_width(schema_->sums[column]);
    open_field(next, kStateSum, sum_body_length(sizes_.inputs, content));
    put_optional(next, kSumInputs, pbf_wire_type::varint, sizes_.inputs);
    sums_[column] = reserve_content(next, kSumTotals, content);
  }
  counters_ = reserve_content(next, kStateCounters, sizes_.counter_bytes);
}

void StateWriter::write(const GroupView& group) {
  std::string_view packed = group.packed_key;
  for (std::size_t column = 0; column < keys_.size(); ++column) {
    const ValueType type = schema_->keys[column];
    const std::string_view key = take_key(packed, type);
    KeyCursor& cursor = keys_[column];
    if (type == ValueType::kString) put_varint(cursor.lengths, key.size());
    cursor.values = std::copy(key.begin(), key.end(), cursor.values);
  }
  for (std::size_t column = 0; column < sums_.size(); ++column) {
    const std::size_t width = fixed_width(schema_->sums[column]);
    std::memcpy(sums_[column], &group.totals[column], width);
    sums_[column] += width;
  }
  if (schema_->counter_step > 0) put_varint(counters_, group.counter);
}

}  // namespace sidehush::detail
