#include <sidehush/accounting/halting_law.hpp>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace sidehush {
namespace {

constexpr std::int64_t kWidestNoiseWindow = std::int64_t{1} << 20;
constexpr std::int64_t kMostHaltingWork = 100'000'000;

/// The tails of a discrete Laplace noise, tabulated as far as they are above 2^-precision.
class NoiseTails {
 public:
  NoiseTails(const mpq_class& scale, Precision precision) : one_minus_r_(0, precision) {
    if (scale <= 0) throw std::invalid_argument("a noise scale must be positive");
    if (scale * precision > kWidestNoiseWindow) {
      throw std::invalid_argument("the noise scale is too large for an exact halting law");
    }
    reach_ = mpz_class(scale * precision * 7 / 10).get_si() + 2;  // 7/10 > ln 2

    const Enclosure r = exp(Enclosure(-1 / scale, precision));
    one_minus_r_ = 1 - r;
    upper_.push_back(1 / (1 + r));
    for (std::int64_t k = 1; k < reach_; ++k) upper_.push_back(upper_.back() * r);
    upper_.push_back(Enclosure::hull(Enclosure(0, precision), upper_.back() * r));
    for (const Enclosure& tail : upper_) rest_.push_back(1 - tail);
  }

  /// Every value from here on shares one enclosure.
  [[nodiscard]] std::int64_t reach() const { return reach_; }

  [[nodiscard]] const Enclosure& at_least(std::int64_t x) const {
    return x > 0 ? upper_[index(x)] : rest_[index(1 - x)];
  }
  [[nodiscard]] const Enclosure& below(std::int64_t x) const { return at_least(1 - x); }
  [[nodiscard]] Enclosure mass(std::int64_t x) const {
    return upper_[index(std::abs(x))] * one_minus_r_;
  }

 private:
  [[nodiscard]] std::size_t index(std::int64_t k) const {
    return static_cast<std::size_t>(std::min(k, reach_));
  }

  std::int64_t reach_ = 0;
  Enclosure one_minus_r_;
  std::vector<Enclosure> upper_;  // Pr[noise ≥ k] = r^k/(1 + r)
  std::vector<Enclosure> rest_;   // 1 less that
};

/// For each query before a forced stop, the least ν − γ that halts there, clamped to ±`reach`.
std::vector<std::int64_t> halting_gaps(const ThresholdRule& rule, std::int64_t threshold,
                                       std::span<const std::int64_t> queries, std::int64_t reach) {
  std::vector<std::int64_t> gaps;
  for (const std::int64_t query : queries) {
    if (rule.strict && query >= threshold) break;
    const mpz_class gap = threshold - rule.shift - query;
    gaps.push_back(std::clamp(gap, mpz_class(-reach), mpz_class(reach)).get_si());
  }
  return gaps;
}

Enclosure excess_mass(const OutcomeLaw& a, const OutcomeLaw& b, const Enclosure& factor) {
  const Enclosure zero(0, factor.precision());
  Enclosure sum = zero;
  for (std::size_t i = 0; i < a.size(); ++i) {
    // An impossible outcome gives no credit, also when e^ε has overflowed.
    const bool impossible = mpfr_zero_p(b[i].upper()) != 0;
    sum = sum + max(zero, impossible ? a[i] : a[i] - factor * b[i]);
  }
  return sum;
}

}  // namespace

OutcomeLaw halting_law(const ThresholdRule& rule, std::int64_t threshold,
                       std::span<const std::int64_t> queries, Precision precision) {
  const NoiseTails gamma(rule.threshold_scale, precision);
  const NoiseTails nu(rule.query_scale, precision);
  const std::vector<std::int64_t> gaps =
      halting_gaps(rule, threshold, queries, gamma.reach() + nu.reach());
  if (2 * gamma.reach() * std::ssize(gaps) > kMostHaltingWork) {
    throw std::invalid_argument("too many queries for an exact halting law at this noise scale");
  }

  // The last outcome that can happen: the forced stop, or never halting.
  const std::size_t last = gaps.size();
  OutcomeLaw law(queries.size() + 1, Enclosure(0, precision));
  for (std::int64_t g = 1 - gamma.reach(); g < gamma.reach(); ++g) {
    Enclosure running = gamma.mass(g);
    for (std::size_t i = 0; i < last; ++i) {
      law[i] = law[i] + running * nu.at_least(gaps[i] + g);
      running = running * nu.below(gaps[i] + g);
    }
    law[last] = law[last] + running;
  }
  const Enclosure outside_window = 2 * gamma.at_least(gamma.reach());
  for (std::size_t i = 0; i <= last; ++i) law[i] = law[i] + outside_window;
  return law;
}

Enclosure delta_between(const OutcomeLaw& a, const OutcomeLaw& b, const mpq_class& epsilon) {
  if (a.empty() || a.size() != b.size()) {
    throw std::invalid_argument("the two laws must have the same outcomes");
  }
  const Enclosure factor = exp(Enclosure(epsilon, a.front().precision()));
  return max(excess_mass(a, b, factor), excess_mass(b, a, factor));
}

}  // namespace sidehush
