#include <sidehush/samplers/detail/laplace_tables.hpp>

#include <algorithm>
#include <utility>

namespace sidehush::detail {
namespace {

/// Digits are split off until the top part's scale is at most this. Then fewer than 1 prefix in
/// 200 is a tie, and the largest answer in a table is 16 ln 2^15 < 167.
constexpr unsigned kLargestTopScale = 16;

}  // namespace

PartTable::PartTable(Survival survival) : inversion_(std::move(survival)) {
  // The answer is k between the thresholds k and k − 1, and open on a threshold.
  std::size_t end = entries_.size();
  std::uint8_t k = 0;
  for (const Uint128 threshold : inversion_.thresholds()) {
    const auto tie = static_cast<std::size_t>(threshold >> Inversion::kRoundBits);
    std::ranges::fill(std::span(entries_).subspan(tie, end - tie), k++);
    entries_.at(tie) = kTie;
    end = tie;
    if (end == 0) break;
  }
}

std::uint64_t PartTable::refine(RandomSource& source, unsigned prefix) const {
  const Uint128 more = Inversion::read_round(source);
  return inversion_.invert(source, (Uint128{prefix} << Inversion::kRoundBits) | more);
}

LaplaceTables::LaplaceTables(const mpq_class& scale) {
  const mpq_class rate = 1 / scale;
  unsigned shift = 0;
  while ((scale >> shift) > kLargestTopScale) shift += kDigitBits;

  parts_.reserve(1 + shift / kDigitBits);
  parts_.emplace_back(Survival::decaying(laplace_nonzero(rate), rate << shift));
  while (shift > 0) {
    shift -= kDigitBits;
    parts_.emplace_back(Survival::digit(rate << shift, 1U << kDigitBits));
  }
}

Int128 LaplaceTables::draw(RandomSource& source) const {
  std::array<std::uint8_t, kWordBytes> bytes{};
  const auto draw_part = [&](const PartTable& table) -> std::uint64_t {
    source.fill(bytes);
    const unsigned prefix = prefix_of(word_at(bytes.data()));
    const std::uint8_t entry = table.entry(prefix);
    return entry == PartTable::kTie ? table.refine(source, prefix) : entry;
  };

  const std::uint64_t top_part = draw_part(top());
  const Int128 sign = 1 - 2 * Int128{spare_bit_of(word_at(bytes.data()))};
  check_fits_wide(top_part, shift());
  // A top part of 0 stands for the value 0: it leaves `below` negative whatever the digits are.
  Int128 below = Int128{top_part} - 1;
  for (const PartTable& digit : digits()) below = (below << kDigitBits) + draw_part(digit);
  return sign * std::max<Int128>(0, below + 1);
}

}  // namespace sidehush::detail
