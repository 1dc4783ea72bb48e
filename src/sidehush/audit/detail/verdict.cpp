#include <sidehush/audit/detail/verdict.hpp>

#include <mpfr.h>
#include <sidehush/samplers/detail/mpfr_caches.hpp>

#include <algorithm>
#include <limits>
#include <set>
#include <stdexcept>
#include <utility>

#include <sidehush/accounting/budget.hpp>
#include <sidehush/audit/detail/limits.hpp>

namespace sidehush::detail {
namespace {

constexpr double kFirstEventShare = 0.75;

/// `get_d` truncates, which would print 1e-4 as 9.999999999999999e-05.
double nearest_double(const mpq_class& value) {
  free_mpfr_caches_at_thread_exit();
  mpfr_t rounded;
  mpfr_init2(rounded, std::numeric_limits<double>::digits);
  mpfr_set_q(rounded, value.get_mpq_t(), MPFR_RNDN);
  const double nearest = mpfr_get_d(rounded, MPFR_RNDN);
  mpfr_clear(rounded);
  return nearest;
}

/// The risk of each of an event's two limits. Over all limits they add up to 1 − confidence.
double limit_risk(std::size_t event, std::size_t events, double confidence) {
  double share = 1;
  if (events > 1) {
    share =
        event == 0 ? kFirstEventShare : (1 - kFirstEventShare) / static_cast<double>(events - 1);
  }
  return (1 - confidence) * share / 2;
}

double bound_from(const Witness& event, double delta) {
  return loss_bound(event.likelier.limit, event.rarer.limit, delta);
}

std::vector<CurvePoint> curve_from(const std::vector<Witness>& events, double claimed_delta) {
  std::set<double> deltas{0, claimed_delta};
  for (const double divisor : {1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2}) {
    deltas.insert({1 / divisor, 2 / divisor, 3 / divisor, 5 / divisor, 7 / divisor});
  }
  for (int twentieths = 2; twentieths <= 20; ++twentieths) {
    deltas.insert(twentieths / 20.0);
  }
  std::vector<CurvePoint> curve;
  for (const double delta : deltas) {
    CurvePoint& point = curve.emplace_back(CurvePoint{.delta = delta});
    for (const Witness& event : events) {
      point.epsilon = std::max(point.epsilon, bound_from(event, delta));
    }
  }
  return curve;
}

}  // namespace

AuditResult blank_result(const Budget& claim, double confidence, std::uint64_t seed) {
  if (const bool in_range = confidence >= 0.5 && confidence < 1; !in_range) {
    throw std::invalid_argument("the confidence must be at least 0.5 and below 1");
  }
  AuditResult result;
  result.claimed_epsilon = nearest_double(claim.epsilon());
  result.claimed_delta = nearest_double(claim.delta());
  result.confidence = confidence;
  result.seed = seed;
  return result;
}

std::size_t reach_verdict(std::vector<Witness> events, std::uint64_t fewest_rows,
                          const Budget& claim, AuditResult& result) {
  std::size_t best = 0;
  for (std::size_t index = 0; index < events.size(); ++index) {
    Witness& event = events[index];
    const double risk = limit_risk(index, events.size(), result.confidence);
    event.likelier.limit = lower_limit(event.likelier.hits, event.likelier.rows, risk);
    event.rarer.limit = upper_limit(event.rarer.hits, event.rarer.rows, risk);
    if (const double bound = bound_from(event, result.claimed_delta);
        bound > result.epsilon_lower_bound) {
      result.epsilon_lower_bound = bound;
      best = index;
    }
  }
  result.violation = result.epsilon_lower_bound > claim.epsilon();
  result.curve = curve_from(events, result.claimed_delta);
  result.blind_spot = blind_spot_of({.rows = fewest_rows,
                                     .risk = limit_risk(0, events.size(), result.confidence),
                                     .epsilon = result.claimed_epsilon,
                                     .delta = result.claimed_delta},
                                    1 - result.confidence);
  if (!events.empty()) {
    result.witness = std::move(events[best]);
  }
  return best;
}

}  // namespace sidehush::detail
