#include <sidehush/accounting/detail/least_passing.hpp>
#include <sidehush/accounting/laplace_law.hpp>
#include <sidehush/accounting/release_threshold.hpp>

#include <stdexcept>

namespace sidehush {

Real lone_release_probability(const mpq_class& scale, std::uint64_t groups,
                              const mpz_class& threshold) {
  if (groups == 0) throw std::invalid_argument("a client must be allowed at least one group");
  const Real one_group = discrete_laplace_law(scale).probability({mpz_class(threshold - 1), {}});
  return [one_group, groups](Precision precision) {
    return -expm1(log1p(-one_group(precision)) * mpq_class(groups));
  };
}

mpz_class release_threshold(const mpq_class& scale, std::uint64_t groups, const mpq_class& delta) {
  if (sgn(delta) <= 0 || delta >= 1) {
    throw std::invalid_argument("releasing groups by a threshold needs a delta between 0 and 1");
  }
  return 1 + detail::least_passing([&](const mpz_class& above_one) {
           return at_most(lone_release_probability(scale, groups, above_one + 1), delta);
         });
}

}  // namespace sidehush
