#pragma once

// Verdicts on exact laws, and on properties that must fail.

#include <sidehush/accounting/halting_law.hpp>

#include <rapidcheck.h>

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace sidehush::test {

/// What enclosures of absolute width cannot tell from 0.
inline constexpr double kLawResolution = 1e-10;

inline bool laws_within(const OutcomeLaw& a, const OutcomeLaw& b, const mpq_class& epsilon,
                        double delta = kLawResolution) {
  return delta_between(a, b, epsilon).upper_double() <= delta;
}

/// The largest privacy loss of one outcome. No outcome may be near the resolution.
inline double largest_loss(const OutcomeLaw& a, const OutcomeLaw& b) {
  double loss = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    loss = std::max(loss, std::abs(std::log(a[i].upper_double() / b[i].upper_double())));
  }
  return loss;
}

/// Whether the frequency of each outcome of `run()` is within Hoeffding's bound of the law's
/// probability. A false alarm has probability below 1e-6.
template <class Run>
bool frequencies_fit(const OutcomeLaw& law, int runs, const Run& run) {
  std::vector<double> counts(law.size());
  for (int i = 0; i < runs; ++i) ++counts.at(run());
  const double margin = std::sqrt(std::log(2e6 * static_cast<double>(law.size())) / (2 * runs));
  for (std::size_t i = 0; i < law.size(); ++i) {
    if (std::abs(counts[i] / runs - law[i].upper_double()) > margin) return false;
  }
  return true;
}

/// Whether RapidCheck finds a counterexample within 1000 cases. It prints nothing.
template <class Property>
bool rapidcheck_rejects(const Property& property) {
  rc::detail::TestParams parameters = rc::detail::configuration().testParams;
  parameters.maxSuccess = 1000;
  parameters.disableShrinking = true;
  return rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters)
      .template is<rc::detail::FailureResult>();
}

}  // namespace sidehush::test
