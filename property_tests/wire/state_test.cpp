#include "wire/state_generators.hpp"

#include <sidehush/io/detail/bytes.hpp>
#include <sidehush/wire/frame.hpp>
#include <sidehush/wire/state_length.hpp>

#include <google/protobuf/unknown_field_set.h>
#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

namespace sidehush {
namespace {

/// The length-delimited fields numbered `number`, as Google's parser finds them.
std::vector<std::string> protobuf_fields(const std::string& message, int number) {
  google::protobuf::UnknownFieldSet fields;
  RC_ASSERT(fields.ParseFromString(message));
  std::vector<std::string> bodies;
  for (int index = 0; index < fields.field_count(); ++index) {
    const auto& field = fields.field(index);
    if (field.number() == number) bodies.push_back(field.length_delimited());
  }
  return bodies;
}

StateSizes sizes_of(const StateSchema& schema, const State& state) {
  StateSizes sizes{state.inputs, state.groups.size(),
                   std::vector<std::uint64_t>(schema.keys.size())};
  for (const StateGroup& group : state.groups) {
    for (std::size_t key = 0; key < schema.keys.size(); ++key) {
      sizes.key_bytes[key] += detail::max_width(schema.keys[key], group.keys[key].size());
    }
    if (schema.counter_step > 0) sizes.counter_bytes += detail::varint_size(group.counter);
  }
  return sizes;
}

std::string decoding_error(const StateSchema& schema, std::string_view hex) {
  try {
    (void)decode_state(schema, detail::from_hex(hex).value());
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace

TEST_CASE("a state survives encoding", "[STATE-ENCODING][STATE-LENGTH]") {
  rc::prop("at the predicted length, and as a protocol buffer", [] {
    const StateSchema schema = test::pick_schema();
    const State state = test::pick_state(schema);
    const std::string bytes = encode_state(schema, state);
    const StateSizes sizes = sizes_of(schema, state);
    RC_ASSERT(bytes.size() == encoded_length(schema, sizes));
    RC_ASSERT(decode_state(schema, bytes) == state);

    const std::vector<std::string> keys = protobuf_fields(bytes, 2);
    RC_ASSERT(keys.size() == schema.keys.size());
    RC_ASSERT(protobuf_fields(bytes, 3).size() == schema.sums.size());
    for (std::size_t key = 0; key < keys.size() && sizes.groups > 0; ++key) {
      RC_ASSERT(protobuf_fields(keys[key], 4).at(0).size() == sizes.key_bytes[key]);
    }
  });
}

TEST_CASE("the writer refuses a group that does not fit", "[STATE-ENCODING]") {
  const StateSchema schema{{ValueType::kString}, {ValueType::kInt32}, 1, 2};
  for (const StateGroup& group : {StateGroup{{"abc"}, {1}}, StateGroup{{"a", "b"}, {1}},
                                  StateGroup{{"a"}, {}}, StateGroup{{"a"}, {1ULL << 32U}}}) {
    CHECK_THROWS_AS(encode_state(schema, {1, {group}}), std::invalid_argument);
  }
}

TEST_CASE("the reader takes only what the writer gives", "[STATE-READER]") {
  rc::prop("when a byte is changed, added or cut", [] {
    const StateSchema schema = test::pick_schema();
    const State state{
        3, {test::numbered_group(schema, 1, 2, 1), test::numbered_group(schema, 2, 0, 1)}};
    const std::string bytes = encode_state(schema, state);
    const auto byte = static_cast<char>(test::pick_one({0, 1, 0x12, 0x80, test::pick_up_to(255)}));
    for (std::size_t place = 0; place < bytes.size(); ++place) {
      const std::string head = bytes.substr(0, place);
      RC_ASSERT_THROWS_AS((void)decode_state(schema, head), std::invalid_argument);
      for (const std::size_t resume : {place, place + 1}) {
        const std::string changed = head + byte + bytes.substr(resume);
        std::optional<State> decoded;
        try {
          decoded = decode_state(schema, changed);
        } catch (const std::invalid_argument&) {
          continue;
        }
        RC_ASSERT(encode_state(schema, *decoded) == changed);
      }
    }
  });
}

TEST_CASE("the reader names what is wrong", "[STATE-READER]") {
  using Catch::Contains;
  const StateSchema schema{{ValueType::kString}, {ValueType::kInt32}, 1, 2};
  const std::string key = "120b 0807 12030a0101 2202 0161";
  const std::string sum = "1a08 0801 1204 05000000";
  const std::string both = key + sum;
  const auto error = [&](const std::string& hex) { return decoding_error(schema, hex); };
  CHECK(error("0801" + both) == "accepted");
  CHECK_THAT(error("0801" + key), Contains("a sum column that the query needs is missing"));
  CHECK_THAT(error("0801" + both + "1a08 0801 1204 06000000"), Contains("does not explain"));
  CHECK_THAT(error("0802" + both), Contains("disagree on the number of inputs"));
  CHECK_THAT(error("088100" + both), Contains("spare bytes"));
  CHECK_THAT(error("08ffffffffffffffffff7f" + both), Contains("spare bytes"));
  CHECK_THAT(error("0801 12ffffffffffffffff7f"), Contains("claims 9223372036854775807 bytes"));
  CHECK_THAT(error("0801" + key + "1a020801"), Contains("1 groups and another 0"));
  CHECK_THAT(error("0801 120d 0807 12030a0101 2204 03616263" + sum), Contains("the limit is 2"));
  CHECK_THAT(error("0801 120b 0803 12030a0101 2202 0161" + sum), Contains("not of type string"));
  // A shape of 2^63 - 1 groups must not be believed, let alone allocated.
  CHECK_THAT(error("0801 1213 0807 120b0a09ffffffffffffffff7f 2202 0161" + sum), Contains("limit"));
  CHECK_THAT(error("0801 120d 0807 12030a0102 2204 01016161 1a0c 0801 1208 0000000000000000"),
             Contains("a group twice"));
}

TEST_CASE("a frame gives back its state", "[PADDING-FRAME]") {
  rc::prop("also one that ends in the filler", [](const std::string& start, std::uint16_t padding) {
    const std::string state = start + "a";
    std::string frame = state + std::string(padding + kFrameTrailerBytes, '\0');
    pad_frame(frame, state.size());
    RC_ASSERT(split_frame(frame).state == state);
    RC_ASSERT(split_frame(frame).padding_length == padding);
  });
}

TEST_CASE("a frame with a false trailer is refused", "[PADDING-FRAME]") {
  for (const char* hex : {"", "00000000000000", "6161 0300000000000000", "6162 0200000000000000",
                          "6161 ffffffffffffff7f", "6161 f8ffffffffffffff"}) {
    CHECK_THROWS_AS(split_frame(detail::from_hex(hex).value()), std::invalid_argument);
  }
}

}  // namespace sidehush
