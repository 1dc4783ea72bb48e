// Replaces the C allocator's entry points, and so sees what operator new, GMP, MPFR and OpenSSL
// allocate.

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cerrno>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/reference.hpp>

namespace {

long allocations = 0;

void* counted(void* block) {
  ++allocations;
  return block;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)
extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* block, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);

void* malloc(std::size_t size) { return counted(__libc_malloc(size)); }
void* calloc(std::size_t count, std::size_t size) { return counted(__libc_calloc(count, size)); }
void* realloc(void* block, std::size_t size) { return counted(__libc_realloc(block, size)); }
void* aligned_alloc(std::size_t alignment, std::size_t size) {
  return counted(__libc_memalign(alignment, size));
}
int posix_memalign(void** block, std::size_t alignment, std::size_t size) {
  *block = aligned_alloc(alignment, size);
  return *block == nullptr ? ENOMEM : 0;
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)

namespace sidehush::test {
namespace {

constexpr std::size_t kStackBytes = 16 * 1024;

long page_faults_so_far() {
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_minflt + usage.ru_majflt;
}

/// Touches the stack that the clause says a draw may use.
[[gnu::noinline]] void touch_stack() {
  std::array<volatile char, kStackBytes> area;
  for (volatile char& byte : area) byte = 0;
}

TEST_CASE("drawing allocates nothing and touches no new page",
          "[FAST-SAMPLER-MEMORY][SOURCE-SYSTEM][SOURCE-SEEDED]") {
  const mpq_class scale(GENERATE("2000", "2", "1000000000000"));
  const FastLaplace fast(scale);
  const FixedTimeLaplace fixed(scale);
  SystemRandom system;
  SeededRandom seeded(1);
  RandomSource& source = GENERATE(true, false) ? static_cast<RandomSource&>(system) : seeded;
  std::vector<std::int64_t> batch(1000);
  const auto draw = [&](std::size_t values) {
    fast.fill(source, std::span(batch).first(values));
    batch[0] = fixed.add_noise(source, fast.draw(source));
  };
  touch_stack();
  page_faults_so_far();

  const long allocations_before = allocations;
  draw(1);  // Brings in the code.
  const long faults_before = page_faults_so_far();
  // Enough for hundreds of ties, and for the system source to take new keys.
  for (int i = 0; i < 2000; ++i) draw(batch.size());
  const long faults = page_faults_so_far() - faults_before;
  const long allocated = allocations - allocations_before;
  CHECK(allocated == 0);
  CHECK(faults == 0);
}

/// Given a span over its own thread's stack, paints the free part, draws, and narrows the span to
/// the bytes that the draws used.
void* measure_stack(void* stack) {
  constexpr std::uint8_t kPaint = 0xA5;
  constexpr std::ptrdiff_t kOwnFrames = 1024;
  auto& area = *static_cast<std::span<std::uint8_t>*>(stack);
  SystemRandom source;
  const FastLaplace fast(2000);
  std::vector<std::int64_t> batch(1'000'000);
  auto* const frame = static_cast<std::uint8_t*>(__builtin_frame_address(0));
  std::fill(area.data(), frame - kOwnFrames, kPaint);
  fast.fill(source, batch);
  for (int i = 0; i < 10'000; ++i) batch[0] = fast.add_noise(source, fast.draw(source));
  area = {std::find_if(area.data(), frame, [](std::uint8_t byte) { return byte != kPaint; }),
          frame};
  return nullptr;
}

TEST_CASE("drawing stays within its stack", "[FAST-SAMPLER-MEMORY]") {
  std::vector<std::uint8_t> stack(std::size_t{1} << 20U);
  std::span<std::uint8_t> used = stack;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  REQUIRE(pthread_attr_setstack(&attributes, stack.data(), stack.size()) == 0);
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, measure_stack, &used) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  CHECK(used.size() > 4096);  // A block's words alone take this much.
  CHECK(used.size() < kStackBytes);
}

TEST_CASE("the count sees GMP's allocations", "[FAST-SAMPLER-MEMORY]") {
  SeededRandom source(1);
  const mpq_class scale(2);
  const long before = allocations;
  static_cast<void>(sample_discrete_laplace(source, scale));
  const long allocated = allocations - before;
  CHECK(allocated > 0);
}

}  // namespace
}  // namespace sidehush::test
