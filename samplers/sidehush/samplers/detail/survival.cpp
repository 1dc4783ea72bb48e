#include <sidehush/samplers/detail/survival.hpp>

#include <limits>
#include <optional>
#include <utility>

namespace sidehush::detail {
namespace {

/// Bounds on 2^point times a real number. A step on these is several times cheaper than on an
/// `Enclosure`, and a table takes a thousand steps.
struct FixedPointBounds {
  FixedPointBounds(const Enclosure& value, unsigned long point) {
    const Enclosure scaled = value * mpq_class(mpz_class(1) << point);
    lower = scaled.lower_integer();
    upper = scaled.upper_integer();
  }

  /// Both numbers and both lower bounds must be at least zero.
  void multiply(const FixedPointBounds& factor, unsigned long point) {
    lower *= factor.lower;
    upper *= factor.upper;
    mpz_fdiv_q_2exp(lower.get_mpz_t(), lower.get_mpz_t(), point);
    mpz_cdiv_q_2exp(upper.get_mpz_t(), upper.get_mpz_t(), point);
  }

  mpz_class lower;
  mpz_class upper;
};

Enclosure no_offset(Precision precision) { return {0, precision}; }

}  // namespace

Survival::Survival(Real first, mpq_class rate, Real offset, std::uint64_t last)
    : first_(std::move(first)), rate_(std::move(rate)), offset_(std::move(offset)), last_(last) {}

Survival Survival::coin(Real probability) { return {std::move(probability), 0, no_offset, 1}; }

Survival Survival::decaying(Real first, const mpq_class& rate) {
  return {std::move(first), rate, no_offset, std::numeric_limits<std::uint64_t>::max()};
}

Survival Survival::digit(const mpq_class& rate, std::uint64_t base) {
  // With q = exp(−rate), S(j) = (q^(j+1) − q^base) / (1 − q^base).
  const auto share = [whole = mpq_class(rate * base)](const mpq_class& exponent) -> Real {
    return [whole, power = decay(exponent)](Precision precision) {
      return power(precision) / -expm1(Enclosure(-whole, precision));
    };
  };
  return {share(rate), rate, share(rate * base), base - 1};
}

std::vector<mpz_class> Survival::floors(unsigned long bits, std::uint64_t from) const {
  std::vector<mpz_class> result;
  static_cast<void>(decide([&](Precision guard) -> std::optional<bool> {
    result = try_floors(bits, from, static_cast<unsigned long>(guard));
    return result.empty() ? std::nullopt : std::optional(true);
  }));
  return result;
}

std::vector<mpz_class> Survival::try_floors(unsigned long bits, std::uint64_t from,
                                            unsigned long guard) const {
  const unsigned long point = bits + guard;
  const auto precision = static_cast<Precision>(point);
  FixedPointBounds term(first_(precision) * decay(rate_ * from)(precision), point);
  const FixedPointBounds ratio(decay(rate_)(precision), point);
  const FixedPointBounds offset(offset_(precision), point);

  std::vector<mpz_class> result;
  mpz_class lower;
  mpz_class upper;
  for (std::uint64_t j = from; j < last_; ++j) {
    lower = (term.lower - offset.upper) >> guard;
    upper = (term.upper - offset.lower) >> guard;
    if (lower != upper) return {};
    if (lower == 0) break;
    result.push_back(lower);
    term.multiply(ratio, point);
  }
  result.emplace_back(0);
  return result;
}

Real decay(const mpq_class& rate) {
  return [rate](Precision precision) { return exp(Enclosure(-rate, precision)); };
}

Real laplace_nonzero(const mpq_class& rate) {
  return [ratio = decay(rate)](Precision precision) {
    const Enclosure r = ratio(precision);
    return 2 * r / (1 + r);
  };
}

}  // namespace sidehush::detail
