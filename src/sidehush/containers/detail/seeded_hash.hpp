#pragma once

#include <sidehush/samplers/random_source.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace sidehush::detail {

/// A multiply-and-fold hash in which every operand is masked by a random secret. Abseil's own hash
/// masks long keys with constants, which a prepared key can cancel whatever the seed. This one is
/// no pseudorandom function: it defeats a list made in advance, not an attacker who times look-ups.
/// Spec: MAP-HASH
class SeededHash {
 public:
  explicit SeededHash(RandomSource& source) {
    std::array<std::uint8_t, sizeof secrets_> bytes{};
    source.fill(bytes);
    secrets_ = std::bit_cast<decltype(secrets_)>(bytes);
  }

  [[nodiscard]] std::size_t operator()(std::string_view key) const noexcept {
    const char* const data = key.data();
    const std::size_t size = key.size();
    std::uint64_t state = secrets_[0];
    if (size > 16) {
      for (std::size_t at = 0; at + 16 < size; at += 16) {
        state = absorb(state, load<std::uint64_t>(data + at), load<std::uint64_t>(data + at + 8));
      }
    }
    // The last words overlap earlier ones, so that no byte outside the key is read.
    if (size > 8) {
      state = absorb(state, load<std::uint64_t>(data + (size > 16 ? size - 16 : 0)),
                     load<std::uint64_t>(data + size - 8));
    } else {
      state = absorb(state, short_word(data, size), 0);
    }
    return fold(state, secrets_[2] ^ size);
  }

  /// For keys that all have one size, of at most 8 bytes: one multiplication in place of two.
  [[nodiscard]] std::size_t word(std::string_view key) const noexcept {
    return absorb(secrets_[0], short_word(key.data(), key.size()), 0);
  }

 private:
  template <class Word>
  static std::uint64_t load(const char* data) {
    Word word;
    std::memcpy(&word, data, sizeof word);
    return word;
  }

  /// Differs for different keys of the same size, which is at most 8.
  static std::uint64_t short_word(const char* data, std::size_t size) {
    if (size == 8) return load<std::uint64_t>(data);
    if (size == 4) return load<std::uint32_t>(data);
    if (size > 4) return load<std::uint32_t>(data) | load<std::uint32_t>(data + size - 4) << 32;
    if (size == 0) return 0;
    return load<std::uint8_t>(data) | load<std::uint8_t>(data + size / 2) << 8 |
           load<std::uint8_t>(data + size - 1) << 16;
  }

  static std::uint64_t fold(std::uint64_t a, std::uint64_t b) {
    __extension__ using Product = unsigned __int128;
    const Product product = Product{a} * b;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
  }

  [[nodiscard]] std::uint64_t absorb(std::uint64_t state, std::uint64_t a, std::uint64_t b) const {
    return fold(a ^ secrets_[1], b ^ state);
  }

  std::array<std::uint64_t, 3> secrets_{};
};

}  // namespace sidehush::detail
