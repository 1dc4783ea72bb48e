#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <csignal>
#include <set>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/reference.hpp>
#include <thread>

namespace sidehush::test {
namespace {

using Bytes = std::vector<std::uint8_t>;

Bytes next_bytes(RandomSource& source, std::size_t count) {
  Bytes bytes(count);
  source.fill(bytes);
  return bytes;
}

std::string next_hex(RandomSource& source) {
  mpz_class number;
  for (const std::uint8_t byte : next_bytes(source, 16)) number = number * 256 + byte;
  return number.get_str(16);
}

using Noise64 = std::array<std::int64_t, 64>;

/// What `draw` gives in a child made by `fork_process`.
Noise64 noise_in_child(const std::function<long()>& fork_process,
                       const std::function<Noise64()>& draw) {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  const long child = fork_process();
  if (child == 0) {
    const Noise64 noise = draw();
    _exit(write(ends[1], noise.data(), sizeof noise) == sizeof noise ? 0 : 1);
  }
  close(ends[1]);
  REQUIRE(child > 0);
  Noise64 noise{};
  CHECK(read(ends[0], noise.data(), sizeof noise) == sizeof noise);
  close(ends[0]);
  waitpid(static_cast<pid_t>(child), nullptr, 0);
  return noise;
}

/// Gives seeded bytes until its allowance is spent. It leaves `bit` to the base class.
class FailingSource final : public RandomSource {
 public:
  struct Failure : std::exception {};

  explicit FailingSource(std::size_t allowance) : allowance_(allowance) {}

  void fill(std::span<std::uint8_t> bytes) override {
    if (bytes.size() > allowance_ - delivered_) throw Failure();
    delivered_ += bytes.size();
    source_.fill(bytes);
  }

  [[nodiscard]] std::size_t delivered() const { return delivered_; }

 private:
  SeededRandom source_{1};
  std::size_t allowance_;
  std::size_t delivered_ = 0;
};

TEST_CASE("a seeded stream is AES-256 in counter mode", "[SOURCE-SEEDED]") {
  // From `openssl enc -aes-256-ctr` on zeros, with the key and the counter that the clause gives.
  SeededRandom zero(0);
  CHECK(next_hex(zero) == "dc95c078a2408989ad48a21492842087");
  SeededRandom other(0x0102, 0x0304);
  CHECK(next_hex(other) == "c4695d02b97dd633b97b6109df51da5d");
  next_bytes(other, 16 * 999);
  CHECK(next_hex(other) == "83894cd710850f041ef47b93d1554e");

  SeededRandom keyed(SeededRandom::Key{2, 1}, 0x0304);
  CHECK(next_hex(keyed) == "c4695d02b97dd633b97b6109df51da5d");
}

TEST_CASE("a seeded stream is the same however it is read or moved", "[SOURCE-SEEDED]") {
  SeededRandom whole(7);
  const Bytes expected = next_bytes(whole, 20'000);

  SeededRandom source(7);
  Bytes pieces(1);
  for (int i = 0; i < 8; ++i)
    pieces[0] = static_cast<std::uint8_t>(2 * pieces[0] + (source.bit() ? 1 : 0));
  SeededRandom moved(std::move(source));
  for (const std::size_t size : {0U, 1U, 4093U, 1U, 4096U, 11'808U}) {
    std::ranges::copy(next_bytes(moved, size), std::back_inserter(pieces));
  }
  CHECK(pieces == expected);
}

TEST_CASE("noise does not repeat after a fork", "[SOURCE-SYSTEM]") {
  SystemRandom source;
  const FastLaplace sampler(2);
  const bool by_bits = GENERATE(false, true);
  const auto draw = [&] {
    Noise64 noise{};
    for (auto& value : noise)
      value = by_bits ? sample_discrete_laplace(source, 2).get_si() : sampler.draw(source);
    return noise;
  };
  const auto library_fork = [] { return long{fork()}; };
  // This runs no fork handler, so only the wiped page can tell.
  const auto raw_fork = [] { return syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0); };

  draw();
  const std::set<Noise64> sides{noise_in_child(library_fork, draw),
                                noise_in_child(library_fork, draw), noise_in_child(raw_fork, draw),
                                draw()};
  CHECK(sides.size() == 4);
}

TEST_CASE("the system source repeats no block, across threads, copies and keys",
          "[SOURCE-SYSTEM]") {
  using Block = std::array<std::uint8_t, 16>;
  constexpr std::size_t kBlocks = 600;
  SystemRandom shared;
  std::vector<Block> blocks(3 * kBlocks);
  // Every block starts a page of the stream, and 600 pages outlast two keys.
  const auto read_pages = [&](RandomSource* source, std::size_t first) {
    for (Block& block : std::span(blocks).subspan(first, kBlocks)) {
      std::copy_n(next_bytes(*source, 4096).begin(), block.size(), block.begin());
    }
  };
  SystemRandom copy = shared;
  std::thread one(read_pages, &shared, 0);
  std::thread two(read_pages, &shared, kBlocks);
  read_pages(&copy, 2 * kBlocks);
  one.join();
  two.join();
  CHECK(std::set(blocks.begin(), blocks.end()).size() == blocks.size());
}

TEST_CASE("a tape gives its bits in order, and then throws", "[SOURCE-TAPE]") {
  ScriptedTape tape("1 0000 0101 0");
  CHECK(tape.bit());
  CHECK(next_bytes(tape, 1) == Bytes{5});
  CHECK_FALSE(tape.bit());
  CHECK(tape.bits_read() == 10);
  CHECK_THROWS_AS(tape.bit(), TapeExhausted);
  CHECK_THROWS_AS(next_bytes(tape, 1), TapeExhausted);
  CHECK_THROWS_AS(ScriptedTape("012"), std::invalid_argument);
}

TEST_CASE("no sampler returns a value once its source has failed", "[SOURCE-FAILURE]") {
  const mpq_class scale(540, 7);
  const FastLaplace fast(scale);
  const FixedTimeLaplace fixed(scale);
  std::vector<std::int64_t> batch(30);
  const std::vector<std::function<mpz_class(RandomSource&)>> draws{
      [&](RandomSource& source) { return sample_discrete_laplace(source, scale); },
      [&](RandomSource& source) { return sample_truncated_laplace(source, scale, 9); },
      [&](RandomSource& source) { return sample_rounded_laplace(source, scale); },
      [&](RandomSource& source) { return fast.add_noise(source, 5); },
      [&](RandomSource& source) { return fixed.add_noise(source, 5); },
      [&](RandomSource& source) {
        fast.fill(source, batch);
        return batch.back();
      }};
  for (const auto& draw : draws) {
    FailingSource ample(1'000'000);
    draw(ample);
    REQUIRE(ample.delivered() > 0);
    for (std::size_t allowance = 0; allowance < ample.delivered(); ++allowance) {
      FailingSource source(allowance);
      CHECK_THROWS_AS(draw(source), FailingSource::Failure);
    }
  }
}

}  // namespace
}  // namespace sidehush::test
