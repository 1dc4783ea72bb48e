#include <sidehush/samplers/detail/inversion.hpp>

#include <algorithm>
#include <array>
#include <utility>

namespace sidehush::detail {
namespace {

/// The index of the first of the descending `floors` that is at most `prefix`. The last is zero.
template <typename Integer>
std::size_t first_at_most(const std::vector<Integer>& floors, const Integer& prefix) {
  const auto above = [&](const Integer& floor) { return floor > prefix; };
  return static_cast<std::size_t>(std::ranges::partition_point(floors, above) - floors.begin());
}

}  // namespace

Inversion::Inversion(Survival survival) : survival_(std::move(survival)) {
  const std::vector<mpz_class> floors = survival_.floors(kStoredBits);
  thresholds_.resize(floors.size());
  std::ranges::transform(floors, thresholds_.begin(), to_uint128);
}

std::uint64_t Inversion::invert(RandomSource& source, Uint128 prefix) const {
  const std::size_t k = first_at_most(thresholds_, prefix);
  return thresholds_[k] < prefix ? k : break_tie(source, to_big(static_cast<Int128>(prefix)), k);
}

Uint128 Inversion::read_round(RandomSource& source) {
  std::array<std::uint8_t, kRoundBits / 8> bytes{};
  source.fill(bytes);
  return from_big_endian(bytes);
}

std::uint64_t Inversion::break_tie(RandomSource& source, mpz_class prefix, std::uint64_t k) const {
  // U is below S(j) for every j < k whatever follows, so each round can start at k.
  for (unsigned long bits = kStoredBits + kRoundBits;; bits += kRoundBits) {
    prefix = (prefix << kRoundBits) + to_big(static_cast<Int128>(read_round(source)));
    const std::vector<mpz_class> floors = survival_.floors(bits, k);
    const std::size_t passed = first_at_most(floors, prefix);
    k += passed;
    if (floors[passed] < prefix) return k;
  }
}

}  // namespace sidehush::detail
