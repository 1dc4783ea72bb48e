#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace sidehush {

namespace detail {
class Keystream;
}

/// Where every sampler gets its randomness. To plug in your own, override `fill`.
/// A source that cannot deliver must throw; samplers let the exception through.
/// Spec: SOURCE-FAILURE
class RandomSource {
 public:
  virtual ~RandomSource() = default;

  /// Overwrites `bytes` with independent, uniform bytes.
  virtual void fill(std::span<std::uint8_t> bytes) = 0;

  /// One fair bit. By default, the top bit of a fresh byte.
  [[nodiscard]] virtual bool bit();

 protected:
  RandomSource() = default;
  RandomSource(const RandomSource&) = default;
  RandomSource(RandomSource&&) = default;
  RandomSource& operator=(const RandomSource&) = default;
  RandomSource& operator=(RandomSource&&) = default;
};

/// The source for real use: AES-256-CTR, keyed by the operating system.
/// It is a handle on one stream per thread, so it may be copied and shared between threads, and a
/// forked child never repeats its parent. A thread's stream is set up when that thread first
/// constructs or reads a `SystemRandom`; later reads do not allocate.
/// Spec: SOURCE-SYSTEM
class SystemRandom final : public RandomSource {
 public:
  SystemRandom();

  void fill(std::span<std::uint8_t> bytes) override;
  [[nodiscard]] bool bit() override;
};

/// A repeatable AES-256-CTR stream. Whoever knows the seed knows the noise, so a 64-bit seed is
/// for tests only. Streams with different numbers do not overlap: give each thread its own.
/// Reads do not allocate.
/// Spec: SOURCE-SEEDED
class SeededRandom final : public RandomSource {
 public:
  using Key = std::array<std::uint8_t, 32>;

  explicit SeededRandom(std::uint64_t seed, std::uint64_t stream = 0);
  explicit SeededRandom(const Key& key, std::uint64_t stream = 0);
  SeededRandom(const SeededRandom&) = delete;
  SeededRandom(SeededRandom&& other) noexcept;
  SeededRandom& operator=(const SeededRandom&) = delete;
  SeededRandom& operator=(SeededRandom&& other) noexcept;
  ~SeededRandom() override;

  void fill(std::span<std::uint8_t> bytes) override;
  [[nodiscard]] bool bit() override;

 private:
  std::unique_ptr<detail::Keystream> keystream_;
};

/// Thrown by a `ScriptedTape` that is asked for more bits than it has left.
class TapeExhausted : public std::runtime_error {
 public:
  TapeExhausted() : std::runtime_error("the scripted tape has run out of bits") {}
};

/// Replays the given bits, to steer a sampler down a chosen path. A byte is the next eight bits,
/// most significant first.
/// Spec: SOURCE-TAPE
class ScriptedTape final : public RandomSource {
 public:
  explicit ScriptedTape(std::vector<bool> bits);

  /// From text such as "0110 1". Spaces are ignored.
  explicit ScriptedTape(std::string_view zeros_and_ones);

  void fill(std::span<std::uint8_t> bytes) override;
  [[nodiscard]] bool bit() override;

  [[nodiscard]] std::size_t bits_read() const { return bits_read_; }

 private:
  std::vector<bool> bits_;
  std::size_t bits_read_ = 0;
};

}  // namespace sidehush
