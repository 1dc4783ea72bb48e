#include <sidehush/wire/frame.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace sidehush {
namespace {

constexpr char kFiller = 'a';

}  // namespace

void pad_frame(std::span<char> frame, std::size_t state_length) {
  if (state_length > frame.size() || frame.size() - state_length < kFrameTrailerBytes) {
    throw std::logic_error("the frame has no room for its trailer");
  }
  const std::uint64_t padding_length = frame.size() - state_length - kFrameTrailerBytes;
  std::ranges::fill(frame.subspan(state_length, padding_length), kFiller);
  std::memcpy(frame.last(kFrameTrailerBytes).data(), &padding_length, kFrameTrailerBytes);
}

FrameContents split_frame(std::string_view frame) {
  if (frame.size() < kFrameTrailerBytes) {
    throw std::invalid_argument(fmt::format(
        "the message is cut short: it has {} bytes, and its trailer alone takes 8", frame.size()));
  }
  const std::string_view body = frame.substr(0, frame.size() - kFrameTrailerBytes);
  std::uint64_t padding_length = 0;
  std::memcpy(&padding_length, &frame[body.size()], kFrameTrailerBytes);
  if (padding_length > body.size()) {
    throw std::invalid_argument(fmt::format(
        "the message is cut short or was not padded: its trailer claims {} bytes of padding in {}",
        padding_length, body.size()));
  }
  const std::string_view state = body.substr(0, body.size() - padding_length);
  if (body.find_first_not_of(kFiller, state.size()) != std::string_view::npos) {
    throw std::invalid_argument(
        fmt::format("the message is damaged: the {} bytes before its trailer are not all padding",
                    padding_length));
  }
  return {state, padding_length};
}

}  // namespace sidehush
