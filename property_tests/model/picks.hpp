#pragma once

// Generated inputs that several of the model tests share.

#include "model/model.hpp"
#include "samplers/generators.hpp"

#include <sidehush/accounting/budget.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <cstdint>

namespace sidehush::test {

/// From 0 … count − 1.
inline std::uint64_t pick_below(std::uint64_t count) {
  return static_cast<std::uint64_t>(pick_between(0, static_cast<long>(count)));
}

inline std::uint64_t pick_seed() { return pick_below(std::uint64_t{1} << 62U); }

/// A positive fraction in lowest terms.
inline mpq_class pick_fraction(long most_numerator, long most_denominator) {
  const mpq_class numerator = pick_between(1, most_numerator + 1);
  return numerator / pick_between(1, most_denominator + 1);
}

/// ε is at least `least_epsilon`, and δ is from 1/3 down to about 2^-`delta_bits`.
inline Budget pick_budget(const mpq_class& least_epsilon, std::uint64_t delta_bits) {
  const mpq_class epsilon = least_epsilon + pick_fraction(20, 20);
  return {epsilon, (mpq_class(1) / pick_between(3, 7)) >> pick_below(delta_bits)};
}

/// `count` values from low … high − 1.
inline std::vector<std::int64_t> pick_values(std::size_t count, long low, long high) {
  std::vector<std::int64_t> values(count);
  for (std::int64_t& value : values) value = pick_between(low, high);
  return values;
}

inline std::vector<bool> pick_bits(std::size_t count) {
  SeededRandom source(pick_seed());
  std::vector<bool> bits;
  while (bits.size() < count) bits.push_back(source.bit());
  return bits;
}

}  // namespace sidehush::test
