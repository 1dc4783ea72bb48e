#pragma once

#include <gmpxx.h>

namespace sidehush {

/// A privacy budget (ε, δ) in exact rationals. A constructed budget is a valid one.
/// Spec: BUDGET-EXACT
class Budget {
 public:
  /// Throws std::invalid_argument unless ε > 0 and 0 ≤ δ < 1.
  Budget(mpq_class epsilon, mpq_class delta);

  [[nodiscard]] const mpq_class& epsilon() const { return epsilon_; }
  [[nodiscard]] const mpq_class& delta() const { return delta_; }

  /// (fraction·ε, fraction·δ), for 0 < fraction ≤ 1.
  [[nodiscard]] Budget share(const mpq_class& fraction) const;

  friend bool operator==(const Budget&, const Budget&) = default;

 private:
  mpq_class epsilon_;
  mpq_class delta_;
};

}  // namespace sidehush
