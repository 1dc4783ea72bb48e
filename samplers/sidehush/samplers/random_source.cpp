#include <sidehush/samplers/random_source.hpp>

#include <utility>

#include <sidehush/samplers/detail/keystream.hpp>

namespace sidehush {
namespace {

SeededRandom::Key key_from_seed(std::uint64_t seed) {
  SeededRandom::Key key{};
  for (std::size_t i = 0; i < sizeof seed; ++i) {
    key.at(i) = static_cast<std::uint8_t>(seed >> (8 * i));
  }
  return key;
}

}  // namespace

bool RandomSource::bit() {
  std::uint8_t byte = 0;
  fill({&byte, 1});
  return byte >= 0x80;
}

SeededRandom::SeededRandom(std::uint64_t seed, std::uint64_t stream)
    : SeededRandom(key_from_seed(seed), stream) {}

SeededRandom::SeededRandom(const Key& key, std::uint64_t stream)
    : keystream_(std::make_unique<detail::Keystream>(key, stream)) {}

SeededRandom::SeededRandom(SeededRandom&& other) noexcept = default;
SeededRandom& SeededRandom::operator=(SeededRandom&& other) noexcept = default;
SeededRandom::~SeededRandom() = default;

void SeededRandom::fill(std::span<std::uint8_t> bytes) { keystream_->fill(bytes); }

bool SeededRandom::bit() { return keystream_->bit(); }

ScriptedTape::ScriptedTape(std::vector<bool> bits) : bits_(std::move(bits)) {}

ScriptedTape::ScriptedTape(std::string_view zeros_and_ones) {
  for (const char digit : zeros_and_ones) {
    if (digit == '0' || digit == '1') {
      bits_.push_back(digit == '1');
    } else if (digit != ' ') {
      throw std::invalid_argument("a scripted tape may hold only 0, 1 and spaces");
    }
  }
}

void ScriptedTape::fill(std::span<std::uint8_t> bytes) {
  for (std::uint8_t& byte : bytes) {
    unsigned value = 0;
    for (int i = 0; i < 8; ++i) {
      value = (2 * value) + (bit() ? 1U : 0U);
    }
    byte = static_cast<std::uint8_t>(value);
  }
}

bool ScriptedTape::bit() {
  if (bits_read_ == bits_.size()) {
    throw TapeExhausted();
  }
  return bits_[bits_read_++];
}

}  // namespace sidehush
