#include <sidehush/accounting/threshold_shift.hpp>

#include <sidehush/accounting/close_to_pure.hpp>
#include <sidehush/accounting/detail/least_passing.hpp>
#include <sidehush/accounting/laplace_law.hpp>

#include <stdexcept>

namespace sidehush {
namespace {

/// log Pr[γ − ν ≥ k] for k ≥ 0, which is r^k·(1 + r + 2r² + k(1 − r²))/(1 + r)³ with r = e^(−1/b).
Real log_two_noise_tail(const mpq_class& scale, const mpz_class& k) {
  return [scale, steps = mpq_class(k)](Precision precision) {
    const Enclosure r = exp(Enclosure(-1 / scale, precision));
    return log(1 + r + 2 * r * r + steps * (1 - r * r)) - 3 * log1p(r) - mpq_class(steps / scale);
  };
}

/// The budget that leaves each of `parts` rare events its part of δ.
Budget with_part_of_delta(const mpq_class& scale, const Budget& budget, unsigned parts) {
  if (scale <= 0) throw std::invalid_argument("a noise scale must be positive");
  if (parts == 0) throw std::invalid_argument("there must be at least one run");
  if (budget.delta() == 0) throw std::invalid_argument("a forced stop needs a delta above 0");
  return {budget.epsilon(), budget.delta() / parts};
}

}  // namespace

mpz_class least_threshold_shift(const mpq_class& scale, const Budget& budget, unsigned runs) {
  const Budget each = with_part_of_delta(scale, budget, runs);
  return detail::least_passing([&](const mpz_class& shift) {
    return close_to_pure(log_two_noise_tail(scale, shift + 1), each);
  });
}

mpz_class paper_threshold_shift(const mpq_class& scale, const Budget& budget) {
  const Budget each = with_part_of_delta(scale, budget, 2);
  const IntegerLaw noise = discrete_laplace_law(scale);
  return 2 * detail::least_passing([&](const mpz_class& q) {
           return close_to_pure(noise.log_probability({q + 1, {}}), each);
         });
}

}  // namespace sidehush
