#pragma once

// Tapes for the fixed-time sampler, laid out as the spec says.

#include "tapes.hpp"

namespace sidehush::test {

/// The 127-bit prefixes of one draw, and its sign.
struct CoinTape {
  /// The tape on which the value is ±(1 + G mod m), for a G below 2^L.
  CoinTape(const mpq_class& scale, const mpz_class& geometric, bool is_negative = false)
      : negative(is_negative) {
    std::size_t digits = 0;
    while (two_to(digits) < 89 * scale) ++digits;
    prefixes = {showing(true), showing(false)};
    while (digits-- > 0)
      prefixes.push_back(showing(mpz_tstbit(geometric.get_mpz_t(), digits) != 0));
  }

  /// A prefix on which a coin is 1 or 0, if its probability is between 2^-125 and 1 − 2^-125.
  static mpz_class showing(bool one) { return one ? mpz_class(1) : two_to(127) - 1; }

  [[nodiscard]] std::size_t digits() const { return prefixes.size() - 2; }

  /// The place of the coin for G's binary digit of weight 2^digit.
  [[nodiscard]] std::size_t place_of(std::size_t digit) const {
    return prefixes.size() - 1 - digit;
  }

  [[nodiscard]] TapeBits bits() const {
    TapeBits tape;
    for (const mpz_class& prefix : prefixes)
      tape.add(2 * prefix + (negative && tape.bits.empty() ? 1 : 0), 128);
    return tape;
  }

  std::vector<mpz_class> prefixes;
  bool negative;
};

}  // namespace sidehush::test
