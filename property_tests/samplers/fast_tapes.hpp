#pragma once

// Tapes for the fast sampler, worked out from the spec's formulas and not from its tables.

#include "laws.hpp"
#include "tapes.hpp"

namespace sidehush::test {

/// The fast sampler's parts, numbered from the top part down to the lowest digit.
class FastParts {
 public:
  explicit FastParts(const mpq_class& scale) : scale_(scale) {
    while (scale > 16 * two_to(7 * digits_)) ++digits_;
  }

  [[nodiscard]] std::size_t size() const { return digits_ + 1; }

  /// Pr[part > j], for j ≥ −1.
  [[nodiscard]] Enclosure survival(std::size_t part, long j) const {
    if (j < 0) return exp_minus(0);
    const mpq_class rate = two_to(7 * (digits_ - part)) / scale_;
    if (part == 0) return 2 * discrete_law(scale_).tail(1) * exp_minus(rate * j);
    if (j >= 127) return exp_minus(0) * 0;
    return (exp_minus(rate * (j + 1)) - exp_minus(rate * 128)) / (1 - exp_minus(rate * 128));
  }

  /// The parts of a magnitude of at least 1.
  [[nodiscard]] std::vector<long> split(const mpz_class& magnitude) const {
    std::vector<long> parts(size());
    mpz_class rest = magnitude - 1;
    for (std::size_t part = digits_; part > 0; --part, rest /= 128) {
      parts[part] = mpz_class(rest % 128).get_si();
    }
    parts[0] = rest.get_si() + 1;
    return parts;
  }

  /// The tape on which a part reads `uniform`, of 15 + 112n bits, and the spare bit.
  static TapeBits part_tape(const mpz_class& uniform, unsigned long width, bool spare) {
    return TapeBits()
        .add(uniform >> (width - 15), 15)
        .add(spare ? 1 : 0, 1)
        .add(uniform, width - 15);
  }

  /// A tape on which a part is k, and which it reads to the end.
  [[nodiscard]] TapeBits tape_of_part(std::size_t part, long k, bool spare = false) const {
    for (unsigned long width = 15;; width += 112) {
      const mpz_class uniform = scaled_floor(survival(part, k), width) + 1;
      if (uniform < scaled_floor(survival(part, k - 1), width))
        return part_tape(uniform, width, spare);
    }
  }

  /// A tape on which `draw` gives `value`, which is not 0.
  [[nodiscard]] TapeBits tape_of(const mpz_class& value) const {
    TapeBits tape;
    const std::vector<long> parts = split(abs(value));
    for (std::size_t i = 0; i < size(); ++i)
      tape.add(tape_of_part(i, parts[i], i == 0 && value < 0));
    return tape;
  }

 private:
  mpq_class scale_;
  std::size_t digits_ = 0;
};

}  // namespace sidehush::test
