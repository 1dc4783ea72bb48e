#include <sidehush/samplers/detail/laplace_batch.hpp>

#include <algorithm>
#include <array>

namespace sidehush::detail {
namespace {

/// A block holds each value's parts side by side in 64 bits, which leaves the top part a byte.
constexpr unsigned kLargestBlockShift = 56;

/// One part's words for a block, split up in a loop of their own so that it can be vectorised.
struct BlockWords {
  [[gnu::always_inline]] void read(RandomSource& source, std::size_t count) {
    std::array<std::uint8_t, kWordBytes * kBlockValues> bytes;
    source.fill(std::span(bytes).first(kWordBytes * count));
    for (std::size_t i = 0; i < count; ++i) {
      const std::uint16_t word = word_at(&bytes[kWordBytes * i]);
      prefixes[i] = prefix_of(word);
      spare_masks[i] = static_cast<std::int16_t>(-spare_bit_of(word));
    }
  }

  std::array<std::uint16_t, kBlockValues> prefixes;
  /// −1 where the spare bit is set, and 0 where it is not.
  std::array<std::int16_t, kBlockValues> spare_masks;
};

/// Draws one more part for each value of the block. Throws on a part above `largest`.
template <bool kIsTop>
[[gnu::always_inline]] inline void append_parts(const PartTable& table, RandomSource& source,
                                                BlockWords& words, std::uint64_t largest,
                                                std::span<std::int64_t> block) {
  const std::size_t count = block.size();
  words.read(source, count);
#pragma GCC unroll 8
  for (std::size_t i = 0; i < count; ++i) {
    std::uint64_t part = table.entry(words.prefixes[i]);
    if (part == PartTable::kTie) [[unlikely]] {
      part = table.refine(source, words.prefixes[i]);
      if (part > largest) throw_noise_overflow();
    }
    const std::int64_t earlier = kIsTop ? 0 : block[i] << LaplaceTables::kDigitBits;
    block[i] = earlier | static_cast<std::int64_t>(part);
  }
}

/// Turns each value's parts into signed noise, in a loop that can be vectorised.
[[gnu::always_inline]] inline void finish_block(std::span<std::int64_t> block, unsigned shift,
                                                const BlockWords& top_words) {
  // The parts come to at most this exactly when the top part is 0.
  const std::uint64_t largest_zero = (std::uint64_t{1} << shift) - 1;
  std::int64_t overflow = 0;
  for (std::size_t i = 0; i < block.size(); ++i) {
    const auto excess =
        static_cast<std::int64_t>(static_cast<std::uint64_t>(block[i]) - largest_zero);
    overflow |= block[i] & excess;  // Negative if both have reached 2^63.
    const std::int64_t negative = top_words.spare_masks[i];
    block[i] = (std::max<std::int64_t>(excess, 0) ^ negative) - negative;
  }
  if (overflow < 0) throw_noise_overflow();
}

[[gnu::always_inline]] inline void fill_blocks(const LaplaceTables& tables, RandomSource& source,
                                               std::span<std::int64_t> noise) {
  const std::uint64_t largest = ~std::uint64_t{0} >> tables.shift();
  BlockWords top_words;
  BlockWords digit_words;
  while (!noise.empty()) {
    const std::span<std::int64_t> block = noise.first(std::min(noise.size(), kBlockValues));
    append_parts<true>(tables.top(), source, top_words, largest, block);
    for (const PartTable& digit : tables.digits()) {
      append_parts<false>(digit, source, digit_words, largest, block);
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
