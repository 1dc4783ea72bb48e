#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include <sidehush/samplers/random_source.hpp>

struct evp_cipher_ctx_st;

namespace sidehush::detail {

/// Buffered AES-256-CTR. The counter block is `stream` and then the block's index, both 64 bits
/// and big-endian. Only the constructor allocates.
class Keystream {
 public:
  Keystream(const SeededRandom::Key& key, std::uint64_t stream);
  Keystream(const Keystream&) = delete;
  Keystream(Keystream&&) = delete;
  Keystream& operator=(const Keystream&) = delete;
  Keystream& operator=(Keystream&&) = delete;
  ~Keystream();

  /// Starts over under a new key, and drops whatever was buffered.
  void restart(const SeededRandom::Key& key, std::uint64_t stream);

  void fill(std::span<std::uint8_t> bytes);

  /// Takes a byte from the stream on every eighth call, and deals it out from the top.
  [[nodiscard]] bool bit() {
    if (spare_bits_ == 0) {
      fill({&spare_byte_, 1});
      spare_bits_ = 8;
    }
    --spare_bits_;
    return ((unsigned{spare_byte_} >> spare_bits_) & 1U) != 0;
  }

 private:
  static constexpr std::size_t kBufferBytes = 4096;

  void refill();

  std::unique_ptr<evp_cipher_ctx_st, void (*)(evp_cipher_ctx_st*)> cipher_;
  std::size_t used_ = kBufferBytes;
  unsigned spare_bits_ = 0;
  std::uint8_t spare_byte_ = 0;
  alignas(64) std::array<std::uint8_t, kBufferBytes> buffer_{};
};

}  // namespace sidehush::detail
