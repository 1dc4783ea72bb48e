#include <sidehush/wire/detail/field_length.hpp>
#include <sidehush/wire/detail/state_fields.hpp>
#include <sidehush/wire/detail/state_reader.hpp>

#include <fmt/core.h>

#include <protozero/exception.hpp>
#include <protozero/types.hpp>

#include <optional>
#include <stdexcept>

namespace sidehush::detail {
namespace {

[[noreturn]] void refuse_state(std::string_view reason) {
  throw std::invalid_argument(fmt::format("not a valid state: {}", reason));
}

/// Takes a varint in its shortest form off the front of `bytes`.
std::uint64_t take_varint(std::string_view& bytes) {
  const char* next = bytes.data();
  std::uint64_t value = 0;
  try {
    value = protozero::decode_varint(&next, next + bytes.size());
  } catch (const protozero::exception&) {
    refuse_state("a number is cut short or runs on");
  }
  const auto used = static_cast<std::size_t>(next - bytes.data());
  const bool over_64_bits = used == protozero::max_varint_length && bytes[used - 1] != 1;
  if (used != varint_size(value) || over_64_bits) refuse_state("a number has spare bytes");
  bytes.remove_prefix(used);
  return value;
}

std::string_view take_bytes(std::string_view& bytes, std::uint64_t length) {
  if (length > bytes.size()) {
    refuse_state(fmt::format("a field claims {} bytes where {} remain", length, bytes.size()));
  }
  const std::string_view taken = bytes.substr(0, length);
  bytes.remove_prefix(length);
  return taken;
}

bool take_tag(std::string_view& bytes, std::uint32_t field, protozero::pbf_wire_type type) {
  const bool found = bytes.starts_with(static_cast<char>(protozero::tag_and_type(field, type)));
  if (found) bytes.remove_prefix(1);
  return found;
}

/// The number in `field` if that comes next, else 0.
std::uint64_t take_number(std::string_view& bytes, std::uint32_t field) {
  return take_tag(bytes, field, protozero::pbf_wire_type::varint) ? take_varint(bytes) : 0;
}

/// The body of `field` if that comes next.
std::optional<std::string_view> take_field(std::string_view& bytes, std::uint32_t field) {
  if (!take_tag(bytes, field, protozero::pbf_wire_type::length_delimited)) return std::nullopt;
  return take_bytes(bytes, take_varint(bytes));
}

std::string_view require_field(std::string_view& bytes, std::uint32_t field,
                               std::string_view what) {
  const std::optional<std::string_view> body = take_field(bytes, field);
  if (!body) refuse_state(fmt::format("{} that the query needs is missing", what));
  return *body;
}

void require_end(std::string_view bytes, std::string_view where) {
  if (!bytes.empty()) {
    refuse_state(
        fmt::format("{} has {} bytes that the query does not explain", where, bytes.size()));
  }
}

std::uint64_t count_numbers(std::string_view content, ValueType type) {
  if (content.size() % fixed_width(type) != 0) {
    refuse_state(fmt::format("{} bytes are not a column of {}", content.size(), type_name(type)));
  }
  return content.size() / fixed_width(type);
}

/// Checks the content of a string column, and returns the bytes that its lengths take.
std::size_t check_strings(std::string_view content, std::uint64_t groups, std::uint64_t limit) {
  std::string_view rest = content;
  std::uint64_t text = 0;
  for (std::uint64_t group = 0; group < groups; ++group) {
    const std::uint64_t length = take_varint(rest);
    if (length > limit) {
      refuse_state(fmt::format("a key has {} bytes, and the limit is {}", length, limit));
    }
    text += length;
  }
  if (text != rest.size()) refuse_state("the lengths of a column's keys do not match its text");
  return content.size() - rest.size();
}

}  // namespace

StateReader::StateReader(const StateSchema& schema, std::string_view state)
    : schema_(&schema), key_(max_packed_length(schema), '\0'), totals_(schema.sums.size()) {
  read_columns(state);
  // What is left to differ is a zero or an empty field that the writer would have left out.
  if (encoded_length(schema, sizes_) != state.size()) refuse_state("it has an empty field");
  if (schema.keys.empty() && sizes_.groups > 1) refuse_state("it has several groups and no keys");
  if (sizes_.inputs == 0 && sizes_.groups > 0) refuse_state("it has groups and no inputs");
}

void StateReader::read_columns(std::string_view state) {
  sizes_.inputs = take_number(state, kStateInputs);
  while (keys_.size() < schema_->keys.size()) {
    read_key_column(require_field(state, kStateKey, "a key column"));
  }
  while (sums_.size() < schema_->sums.size()) {
    read_sum_column(require_field(state, kStateSum, "a sum column"));
  }
  if (schema_->counter_step > 0) read_counters(take_field(state, kStateCounters).value_or(""));
  require_end(state, "it");
}

void StateReader::read_key_column(std::string_view body) {
  const ValueType type = schema_->keys[keys_.size()];
  if (take_number(body, kKeyType) != static_cast<std::uint64_t>(type)) {
    refuse_state(fmt::format("key {} is not of type {}", keys_.size() + 1, type_name(type)));
  }
  std::string_view shape = require_field(body, kKeyShape, "a shape");
  std::string_view dimensions = require_field(shape, kShapeSizes, "a shape");
  require_groups(take_varint(dimensions));
  require_end(dimensions, "a shape");
  require_end(shape, "a shape");
  const std::string_view content = take_field(body, kKeyContent).value_or("");
  require_end(body, "a key column");

  const bool is_text = type == ValueType::kString;
  const std::size_t lengths =
      is_text ? check_strings(content, sizes_.groups, schema_->max_string_length) : 0;
  keys_.push_back({content.substr(0, lengths), content.substr(lengths)});
  sizes_.key_bytes.push_back(content.size());
  if (!is_text) require_groups(count_numbers(content, type));
}

void StateReader::read_sum_column(std::string_view body) {
  if (take_number(body, kSumInputs) != sizes_.inputs) {
    refuse_state("its columns disagree on the number of inputs");
  }
  const std::string_view totals = take_field(body, kSumTotals).value_or("");
  require_end(body, "a sum column");
  require_groups(count_numbers(totals, schema_->sums[sums_.size()]));
  sums_.push_back(totals);
}

void StateReader::read_counters(std::string_view content) {
  counters_ = content;
  sizes_.counter_bytes = content.size();
  std::uint64_t counters = 0;
  for (; !content.empty(); ++counters) take_varint(content);
  require_groups(counters);
}

/// The first column sets the number of groups, and the others must agree.
void StateReader::require_groups(std::uint64_t groups) {
  if (keys_.empty() && sums_.empty()) sizes_.groups = groups;
  if (groups != sizes_.groups) {
    refuse_state(fmt::format("one column has {} groups and another {}", sizes_.groups, groups));
  }
}

bool StateReader::next() {
  if (groups_read_ == sizes_.groups) return false;
  ++groups_read_;
  char* end = key_.data();
  for (std::size_t column = 0; column < keys_.size(); ++column) {
    const ValueType type = schema_->keys[column];
    KeyColumn& unread = keys_[column];
    const std::uint64_t length =
        type == ValueType::kString ? take_varint(unread.lengths) : fixed_width(type);
    end = pack_key(end, type, take_bytes(unread.values, length));
  }
  key_length_ = static_cast<std::size_t>(end - key_.data());
  for (std::size_t column = 0; column < sums_.size(); ++column) {
    const std::string_view total = take_bytes(sums_[column], fixed_width(schema_->sums[column]));
    std::memcpy(&totals_[column], total.data(), total.size());
  }
  if (schema_->counter_step > 0) counter_ = take_varint(counters_);
  return true;
}

}  // namespace sidehush::detail
