#pragma once

#include <sidehush/accounting/halting_law.hpp>

#include <gmpxx.h>

namespace sidehush::detail {

/// The AboveThreshold family as a function of the noise that it is handed.
/// Spec: THRESHOLD-RULE, STRICT-STOPS
class ThresholdMachine {
 public:
  /// The rule's scales are not used.
  ThresholdMachine(const ThresholdRule& rule, const mpz_class& threshold, const mpz_class& noise)
      : strict_(rule.strict),
        threshold_(threshold),
        noisy_threshold_(threshold - rule.shift + noise) {}

  [[nodiscard]] bool halts(const mpz_class& query, const mpz_class& noise) const {
    return (strict_ && query >= threshold_) || query + noise >= noisy_threshold_;
  }

 private:
  bool strict_;
  mpz_class threshold_;
  mpz_class noisy_threshold_;
};

}  // namespace sidehush::detail
