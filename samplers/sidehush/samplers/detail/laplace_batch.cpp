#include <sidehush/samplers/detail/laplace_batch.hpp>

#include <algorithm>
#include <array>

namespace sidehush::detail {
namespace {

/// A block holds each value's parts side by side in 64 bits, which leaves the top part a byte.
constexpr unsigned kLargestBlockShift = 56;

using BlockWords = std::array<std::uint8_t, kWordBytes * kBlockValues>;

/// Reads a word for each value, and hands `use` each value's part. Throws on one above `largest`.
template <typename Use>
[[gnu::always_inline]] inline void draw_parts(const PartTable& table, RandomSource& source,
                                              std::span<std::uint8_t> words, std::uint64_t largest,
                                              const Use& use) {
  source.fill(words);
  const std::size_t count = words.size() / kWordBytes;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    const unsigned prefix = prefix_of(&words[kWordBytes * i]);
    std::uint64_t part = table.entry(prefix);
    if (part == PartTable::kTie) [[unlikely]] {
      part = table.refine(source, prefix);
      if (part > largest) throw_noise_overflow();
    }
    use(i, part);
  }
}

/// Turns each value's parts into signed noise. This is the loop that the compiler vectorises.
[[gnu::always_inline]] inline void finish_block(std::span<std::int64_t> block, unsigned shift,
                                                const BlockWords& top_words) {
  const std::uint64_t largest_zero = (std::uint64_t{1} << shift) - 1;
  std::uint64_t all_magnitudes = 0;
  for (std::size_t i = 0; i < block.size(); ++i) {
    const auto parts = static_cast<std::uint64_t>(block[i]);
    const std::uint64_t magnitude = std::max(parts, largest_zero) - largest_zero;
    const std::uint64_t negative = spare_bit_of(&top_words[kWordBytes * i]);
    block[i] = static_cast<std::int64_t>((magnitude ^ -negative) + negative);
    all_magnitudes |= magnitude;
  }
  if ((all_magnitudes >> 63U) != 0) throw_noise_overflow();
}

[[gnu::always_inline]] inline void fill_blocks(const LaplaceTables& tables, RandomSource& source,
                                               std::span<std::int64_t> noise) {
  const std::uint64_t largest = ~std::uint64_t{0} >> tables.shift();
  BlockWords top_words;
  BlockWords digit_words;
  while (!noise.empty()) {
    const std::span<std::int64_t> block = noise.first(std::min(noise.size(), kBlockValues));
    const std::size_t bytes = kWordBytes * block.size();
    draw_parts(
        tables.top(), source, std::span(top_words).first(bytes), largest,
        [block](std::size_t i, std::uint64_t top) { block[i] = static_cast<std::int64_t>(top); });
    for (const PartTable& table : tables.digits()) {
      draw_parts(table, source, std::span(digit_words).first(bytes), largest,
                 [block](std::size_t i, std::uint64_t digit) {
                   block[i] =
                       (block[i] << LaplaceTables::kDigitBits) | static_cast<std::int64_t>(digit);
                 });
    }
    finish_block(block, tables.shift(), top_words);
    noise = noise.subspan(block.size());
  }
}

#ifdef __x86_64__
[[gnu::target("avx2")]]
#endif
void fill_blocks_avx2(const LaplaceTables& tables, RandomSource& source,
                      std::span<std::int64_t> noise) {
  fill_blocks(tables, source, noise);
}

}  // namespace

InstructionSet best_instruction_set() {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return InstructionSet::kAvx2;
#endif
  return InstructionSet::kPortable;
}

void fill_batch(const LaplaceTables& tables, RandomSource& source, std::span<std::int64_t> noise,
                InstructionSet instructions) {
  if (tables.shift() > kLargestBlockShift) {
    for (std::int64_t& value : noise) value = checked_int64(tables.draw(source));
  } else if (instructions == InstructionSet::kAvx2) {
    fill_blocks_avx2(tables, source, noise);
  } else {
    fill_blocks(tables, source, noise);
  }
}

}  // namespace sidehush::detail
