// Whatever the readers of envelopes, frames and states accept, the writers must give back exactly.
// Sources: src/sidehush/wire/*.cpp src/sidehush/wire/detail/*.cpp

#include <sidehush/wire/detail/envelope.hpp>
#include <sidehush/wire/frame.hpp>
#include <sidehush/wire/state.hpp>

#include <array>
#include <cstdlib>
#include <stdexcept>

namespace {

using namespace sidehush;

/// `check` says whether the bytes came back. It may refuse them, but only as bad input.
template <typename Check>
void refused_or(Check check) {
  try {
    if (!check()) std::abort();
  } catch (const std::invalid_argument&) {
    return;
  }
}

void fuzz_state(std::string_view bytes) {
  using enum ValueType;
  static const std::array<StateSchema, 4> kSchemas{{
      {{kString}, {kInt64}, 1, 8, 1},
      {{kString, kInt32}, {kFloat}, 1, 256, 0},
      {{kInt64}, {kDouble}, 1, 256, 0},
      {{}, {kInt64, kDouble}, 1, 256, 0},
  }};
  for (const StateSchema& schema : kSchemas) {
    refused_or([&] { return encode_state(schema, decode_state(schema, bytes)) == bytes; });
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  fuzz_state(bytes);
  refused_or([&] {
    const std::string_view state = split_frame(bytes).state;
    std::string frame(state);
    frame.resize(bytes.size());
    pad_frame(frame, state.size());
    return frame == bytes;
  });
  refused_or([&] {
    std::string message = bytes;
    const detail::Address address = detail::open_envelope(message, std::nullopt);
    detail::close_envelope(message, address);
    return message == bytes;
  });
  refused_or([&] {
    std::string message = bytes;
    (void)detail::open_envelope(message, SealingKey{});
    return false;  // No input was sealed with this key.
  });
  return 0;
}
