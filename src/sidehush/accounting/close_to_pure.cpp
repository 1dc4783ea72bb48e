#include <sidehush/accounting/close_to_pure.hpp>

#include <stdexcept>

namespace sidehush {

bool close_to_pure(const Real& log_distance, const Budget& budget) {
  if (budget.delta() == 0) throw std::invalid_argument("delta must be above 0 for this mechanism");
  return decide([&](Precision precision) {
    const Enclosure epsilon(budget.epsilon(), precision);
    const Enclosure log_one_plus_exp = epsilon + log1p(exp(-epsilon));
    return at_most(log_distance(precision) + log_one_plus_exp,
                   log(Enclosure(budget.delta(), precision)));
  });
}

}  // namespace sidehush
