#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <map>
#include <sidehush/samplers/random_source.hpp>
#include <vector>

#include "laws.hpp"

namespace sidehush::test {

/// A tape, written a number at a time.
struct TapeBits {
  /// Appends `value` as `width` bits, the highest first.
  TapeBits& add(const mpz_class& value, unsigned long width) {
    while (width-- > 0) bits.push_back(mpz_tstbit(value.get_mpz_t(), width) != 0);
    return *this;
  }

  TapeBits& add(const TapeBits& more) {
    bits.insert(bits.end(), more.bits.begin(), more.bits.end());
    return *this;
  }

  [[nodiscard]] ScriptedTape play() const { return ScriptedTape(bits); }

  std::vector<bool> bits;
};

/// What a sampler does on all tapes of one length.
struct Walk {
  /// Whether the probability of `value` can be `exact`: it is at least the share of the tapes that
  /// gave it, and at most that plus the share that ran out.
  [[nodiscard]] bool brackets(long value, const Enclosure& exact) const {
    const mpq_class least = share.contains(value) ? share.at(value) : 0;
    return at_most(-exact, -least) == true && at_most(exact, least + undecided) == true;
  }

  std::map<long, mpq_class> share;
  mpq_class undecided;
};

/// Runs `draw` on every tape of `depth` bits, once for all those that agree in the bits it read.
template <typename Draw>
Walk walk_tapes(unsigned depth, const Draw& draw) {
  std::map<long, unsigned long> counts;
  unsigned long ran_out = 0;
  std::vector<bool> bits(depth);
  for (unsigned long number = 0; (number >> depth) == 0;) {
    for (unsigned i = 0; i < depth; ++i) bits[i] = ((number >> (depth - 1 - i)) & 1U) != 0;
    ScriptedTape tape(bits);
    try {
      const mpz_class value(draw(tape));
      counts[value.get_si()] += 1UL << (depth - tape.bits_read());
    } catch (const TapeExhausted&) {
      ++ran_out;
    }
    number += 1UL << (depth - tape.bits_read());
  }
  Walk walk;
  for (const auto& [value, count] : counts) walk.share[value] = mpq_class(count) >> depth;
  walk.undecided = mpq_class(ran_out) >> depth;
  return walk;
}

/// floor(2^bits · x).
inline mpz_class scaled_floor(const Enclosure& x, unsigned long bits) {
  const Enclosure scaled = x * mpq_class(two_to(bits));
  mpz_class floor = scaled.lower_integer();
  if (at_most(scaled, floor + 1) != true) throw std::logic_error("the enclosure is too wide");
  return floor;
}

}  // namespace sidehush::test
