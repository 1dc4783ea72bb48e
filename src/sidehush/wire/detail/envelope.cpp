#include <sidehush/wire/detail/envelope.hpp>

#include <fmt/core.h>
#include <sodium.h>

#include <cstring>
#include <initializer_list>
#include <stdexcept>
#include <type_traits>

namespace sidehush::detail {
namespace {

constexpr std::array<char, 4> kEnvelopeMagic{'S', 'H', 'S', 'H'};
constexpr std::uint16_t kEnvelopeVersion = 1;

/// The envelope as it is stored.
struct Envelope {
  std::array<char, 4> magic = kEnvelopeMagic;
  std::uint16_t version = kEnvelopeVersion;
  std::uint16_t sealed = 0;
  Address address;
  NonceSeed nonce{};
  Digest tag{};
};
static_assert(sizeof(Envelope) == kEnvelopeBytes);
static_assert(std::has_unique_object_representations_v<Envelope>);

using ByteSpan = std::span<const std::uint8_t>;

/// The bytes of the envelope that its tag covers: all but the tag.
ByteSpan covered_bytes(const Envelope& envelope) {
  return {reinterpret_cast<const std::uint8_t*>(&envelope), offsetof(Envelope, tag)};
}

ByteSpan bytes_of(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

std::span<std::uint8_t> frame_of(std::span<char> message) {
  if (message.size() < kEnvelopeBytes) throw std::logic_error("no room for an envelope");
  return std::span(reinterpret_cast<std::uint8_t*>(message.data()), message.size())
      .subspan(kEnvelopeBytes);
}

void start_sodium() {
  static const bool kStarted = sodium_init() >= 0;
  if (!kStarted) throw std::runtime_error("libsodium did not start");
}

template <std::size_t Size>
std::array<std::uint8_t, Size> blake2b(ByteSpan key, std::initializer_list<ByteSpan> pieces) {
  start_sodium();
  crypto_generichash_state state;
  crypto_generichash_init(&state, key.data(), key.size(), Size);
  for (const ByteSpan piece : pieces) crypto_generichash_update(&state, piece.data(), piece.size());
  std::array<std::uint8_t, Size> hash{};
  crypto_generichash_final(&state, hash.data(), Size);
  return hash;
}

/// An independent key for each use of the shared one.
std::array<std::uint8_t, 32> subkey(const SealingKey& key, std::string_view use) {
  return blake2b<32>(key.bytes, {bytes_of(use)});
}

Envelope read_envelope(std::span<char> message) {
  if (!has_envelope({message.data(), message.size()})) {
    throw std::invalid_argument("not a leaf's message: it has no envelope");
  }
  if (message.size() < kEnvelopeBytes) throw std::invalid_argument("the message is cut short");
  Envelope envelope;
  std::memcpy(static_cast<void*>(&envelope), message.data(), kEnvelopeBytes);
  if (envelope.version != kEnvelopeVersion) {
    throw std::invalid_argument(
        fmt::format("the message has format version {}, and this release reads version {}",
                    envelope.version, kEnvelopeVersion));
  }
  if (envelope.sealed > 1 || (envelope.sealed == 0 && envelope.nonce != NonceSeed{})) {
    throw std::invalid_argument("the message's envelope is damaged");
  }
  return envelope;
}

void unseal(const Envelope& envelope, std::span<std::uint8_t> frame, const SealingKey& key) {
  const ByteSpan covered = covered_bytes(envelope);
  if (crypto_aead_xchacha20poly1305_ietf_decrypt_detached(
          frame.data(), nullptr, frame.data(), frame.size(), envelope.tag.data(), covered.data(),
          covered.size(), envelope.nonce.data(), subkey(key, "cipher").data()) != 0) {
    throw std::invalid_argument("the message was tampered with, or sealed with another key");
  }
}

}  // namespace

Digest digest_of(std::string_view bytes) { return blake2b<sizeof(Digest)>({}, {bytes_of(bytes)}); }

std::uint64_t public_hash(std::string_view bytes) {
  static constexpr std::array<std::uint8_t, crypto_shorthash_siphash24_KEYBYTES> kZeroKey{};
  std::uint64_t hash = 0;
  crypto_shorthash_siphash24(reinterpret_cast<std::uint8_t*>(&hash), bytes_of(bytes).data(),
                             bytes.size(), kZeroKey.data());
  return hash;
}

bool has_envelope(std::string_view message) {
  return message.starts_with({kEnvelopeMagic.data(), kEnvelopeMagic.size()});
}

void close_envelope(std::span<char> message, const Address& address) {
  Envelope envelope{.address = address};
  envelope.tag = blake2b<sizeof(Digest)>({}, {covered_bytes(envelope), frame_of(message)});
  std::memcpy(message.data(), &envelope, kEnvelopeBytes);
}

void seal_envelope(std::span<char> message, const Address& address, const SealingKey& key,
                   const NonceSeed& seed) {
  const std::span<std::uint8_t> frame = frame_of(message);
  Envelope envelope{.sealed = 1, .address = address, .nonce = seed};
  const ByteSpan covered = covered_bytes(envelope);
  envelope.nonce = blake2b<sizeof(NonceSeed)>(subkey(key, "nonce"), {covered, frame});
  crypto_aead_xchacha20poly1305_ietf_encrypt_detached(
      frame.data(), envelope.tag.data(), nullptr, frame.data(), frame.size(), covered.data(),
      covered.size(), nullptr, envelope.nonce.data(), subkey(key, "cipher").data());
  std::memcpy(message.data(), &envelope, kEnvelopeBytes);
}

Address open_envelope(std::span<char> message, const std::optional<SealingKey>& key) {
  const Envelope envelope = read_envelope(message);
  const std::span<std::uint8_t> frame = frame_of(message);
  if (key.has_value() != (envelope.sealed == 1)) {
    throw std::invalid_argument(key ? "the message is not sealed, though a key was given"
                                    : "the message is sealed, and no key was given");
  }
  if (key) {
    unseal(envelope, frame, *key);
  } else if (envelope.tag != blake2b<sizeof(Digest)>({}, {covered_bytes(envelope), frame})) {
    throw std::invalid_argument("the message is damaged or cut short: its checksum is wrong");
  }
  return envelope.address;
}

}  // namespace sidehush::detail
