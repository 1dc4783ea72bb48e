#include <sidehush/samplers/reference.hpp>

#include <cstddef>
#include <stdexcept>

#include <sidehush/samplers/detail/parameters.hpp>

namespace sidehush {
namespace {

// Below, a fraction is a numerator and a denominator, and is never reduced: the proofs model
// these functions bit for bit, and reducing would change which bits they read.

mpz_class uniform_below(RandomSource& source, const mpz_class& count) {
  mpz_class value = count - 1;
  const std::size_t width = value == 0 ? 0 : mpz_sizeinbase(value.get_mpz_t(), 2);
  while (true) {
    value = 0;
    for (std::size_t position = width; position > 0; --position) {
      if (source.bit()) {
        mpz_setbit(value.get_mpz_t(), position - 1);
      }
    }
    if (value < count) {
      return value;
    }
  }
}

bool bernoulli(RandomSource& source, const mpz_class& numerator, const mpz_class& denominator) {
  return uniform_below(source, denominator) < numerator;
}

/// For γ ≤ 1. The first failure among Bernoulli(γ/1), Bernoulli(γ/2), … comes at an odd place
/// with probability 1 − γ + γ²/2! − … = exp(−γ).
bool bernoulli_exp_unit(RandomSource& source, const mpz_class& numerator,
                        const mpz_class& denominator) {
  bool odd = true;
  for (mpz_class divisor = denominator; bernoulli(source, numerator, divisor);
       divisor += denominator) {
    odd = !odd;
  }
  return odd;
}

bool bernoulli_exp(RandomSource& source, mpz_class numerator, const mpz_class& denominator) {
  for (; numerator > denominator; numerator -= denominator) {
    if (!bernoulli_exp_unit(source, 1, 1)) {
      return false;
    }
  }
  return bernoulli_exp_unit(source, numerator, denominator);
}

/// For the scale t/s: a geometric variable of scale t, made of its remainder and its quotient by
/// t, and then divided by s.
mpz_class geometric(RandomSource& source, const mpq_class& scale) {
  const mpz_class& t = scale.get_num();
  const mpz_class& s = scale.get_den();
  mpz_class remainder = uniform_below(source, t);
  while (!bernoulli_exp_unit(source, remainder, t)) {
    remainder = uniform_below(source, t);
  }
  const mpz_class one = 1;
  mpz_class quotient = 0;
  while (bernoulli_exp_unit(source, one, one)) {
    ++quotient;
  }
  return (remainder + t * quotient) / s;
}

/// Gives a magnitude a fair sign. It starts again on −0, or zero would count twice.
template <typename DrawMagnitude>
mpz_class two_sided(RandomSource& source, const DrawMagnitude& draw_magnitude) {
  while (true) {
    const bool negative = source.bit();
    mpz_class magnitude = draw_magnitude();
    if (!negative) {
      return magnitude;
    }
    if (magnitude != 0) {
      return -magnitude;
    }
  }
}

}  // namespace

mpz_class sample_uniform(RandomSource& source, const mpz_class& count) {
  if (count < 1) {
    throw std::invalid_argument("a uniform draw needs at least 1 value, not " + count.get_str());
  }
  return uniform_below(source, count);
}

bool sample_bernoulli(RandomSource& source, const mpq_class& probability) {
  const mpq_class p = detail::lowest_terms(probability);
  if (p < 0 || p > 1) {
    throw std::invalid_argument("a probability must be between 0 and 1, not " + p.get_str());
  }
  return bernoulli(source, p.get_num(), p.get_den());
}

bool sample_bernoulli_exp(RandomSource& source, const mpq_class& gamma) {
  const mpq_class g = detail::lowest_terms(gamma);
  if (g < 0) {
    throw std::invalid_argument("gamma must be at least 0, not " + g.get_str());
  }
  return bernoulli_exp(source, g.get_num(), g.get_den());
}

mpz_class sample_geometric(RandomSource& source, const mpq_class& scale) {
  return geometric(source, detail::checked_scale(scale));
}

mpz_class sample_discrete_laplace(RandomSource& source, const mpq_class& scale) {
  const mpq_class b = detail::checked_scale(scale);
  return two_sided(source, [&] { return geometric(source, b); });
}

mpz_class sample_truncated_laplace(RandomSource& source, const mpq_class& scale,
                                   const mpz_class& bound) {
  const mpq_class b = detail::checked_scale(scale);
  detail::check_bound(bound);
  // A geometric variable modulo n has the law of that variable given that it is below n.
  return two_sided(source, [&]() -> mpz_class { return geometric(source, b) % (bound + 1); });
}

mpz_class sample_rounded_laplace(RandomSource& source, const mpq_class& scale) {
  const mpq_class b = detail::checked_scale(scale);
  // The magnitude passes 1/2 with probability exp(−1/(2b)), and has no memory beyond that point.
  if (!bernoulli_exp(source, b.get_den(), 2 * b.get_num())) {
    return 0;
  }
  const bool negative = source.bit();
  const mpz_class magnitude = 1 + geometric(source, b);
  return negative ? mpz_class(-magnitude) : magnitude;
}

}  // namespace sidehush
