#pragma once

#include <sidehush/wire/sealing_key.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace sidehush::detail {

/// A message is this many bytes of envelope and then a frame, sealed or not.
inline constexpr std::size_t kEnvelopeBytes = 72;

/// Protocol buffer libraries read no more than this.
inline constexpr std::size_t kMaxMessageBytes = (std::size_t{1} << 31U) - 1;

using Digest = std::array<std::uint8_t, 16>;
using NonceSeed = std::array<std::uint8_t, 24>;

/// Whose message this is.
struct Address {
  Digest query{};
  std::uint32_t leaf = 0;
  std::uint32_t part = 0;
};

/// BLAKE2b with 16 bytes of output.
[[nodiscard]] Digest digest_of(std::string_view bytes);

/// SipHash-2-4 under the all-zero key: the same on every machine and in every release.
[[nodiscard]] std::uint64_t public_hash(std::string_view bytes);

/// Whether `message` starts as an envelope does. No state starts so.
[[nodiscard]] bool has_envelope(std::string_view message);

/// Writes the envelope, with a checksum, in front of the frame that `message` already holds.
/// Spec: ENVELOPE-FORMAT
void close_envelope(std::span<char> message, const Address& address);

/// The same, but encrypts the frame in place. The nonce is a keyed hash of `seed` and the message,
/// so a repeated seed repeats a nonce only for a repeated message.
/// Spec: ENVELOPE-SEAL
void seal_envelope(std::span<char> message, const Address& address, const SealingKey& key,
                   const NonceSeed& seed);

/// Checks the envelope and decrypts the frame in place. Throws std::invalid_argument if the
/// message is damaged, or unless it is sealed exactly when there is a key, and with that key.
/// Spec: ENVELOPE-FORMAT, ENVELOPE-SEAL
[[nodiscard]] Address open_envelope(std::span<char> message, const std::optional<SealingKey>& key);

}  // namespace sidehush::detail
