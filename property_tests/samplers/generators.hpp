#pragma once

#include <gmpxx.h>
#include <rapidcheck.h>

namespace sidehush::test {

/// Picks from low … high − 1 within a property, however small the test case is meant to be.
inline long pick_between(long low, long high) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high));
}

/// Picks a scale between 2^-12 and 2^100, about evenly in its logarithm.
inline mpq_class pick_scale() {
  const long numerator = pick_between(1, 1000);
  mpq_class scale(numerator, numerator + pick_between(0, numerator + 1));
  scale.canonicalize();
  return (scale << static_cast<unsigned long>(pick_between(0, 112))) >> 11;
}

/// Picks a whole number from 1 to about 20 times the scale, whose low digits vary too.
inline mpz_class pick_magnitude(const mpq_class& scale) {
  mpz_class magnitude(scale * pick_between(0, 20'000) / 1001);
  return magnitude + 1;
}

}  // namespace sidehush::test
