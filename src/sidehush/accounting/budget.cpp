#include <sidehush/accounting/budget.hpp>

#include <sidehush/accounting/rational.hpp>

#include <stdexcept>
#include <utility>

namespace sidehush {

Budget::Budget(mpq_class epsilon, mpq_class delta)
    : epsilon_(std::move(epsilon)), delta_(std::move(delta)) {
  if (epsilon_.get_den() == 0 || delta_.get_den() == 0) {
    throw std::invalid_argument("a budget cannot have a denominator of 0");
  }
  epsilon_.canonicalize();
  delta_.canonicalize();
  if (epsilon_ <= 0) {
    throw std::invalid_argument("epsilon must be above 0, not " + format_rational(epsilon_));
  }
  if (delta_ < 0 || delta_ >= 1) {
    throw std::invalid_argument("delta must be at least 0 and below 1, not " +
                                format_rational(delta_));
  }
}

Budget Budget::share(const mpq_class& fraction) const {
  if (fraction <= 0 || fraction > 1) {
    throw std::invalid_argument("a share of a budget must be above 0 and at most 1, not " +
                                format_rational(fraction));
  }
  return {epsilon_ * fraction, delta_ * fraction};
}

}  // namespace sidehush
