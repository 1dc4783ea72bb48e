#include <sidehush/accounting/detail/least_passing.hpp>

namespace sidehush::detail {

mpz_class least_passing(const std::function<bool(const mpz_class&)>& passes) {
  mpz_class failing = -1;
  mpz_class passing = 0;
  while (!passes(passing)) {
    failing = passing;
    passing = 2 * passing + 1;
  }
  while (passing - failing > 1) {
    const mpz_class middle = (failing + passing) / 2;
    (passes(middle) ? passing : failing) = middle;
  }
  return passing;
}

}  // namespace sidehush::detail
