#include <sidehush/accounting/hockey_stick.hpp>

#include <sidehush/accounting/detail/geometric_run.hpp>

namespace sidehush {
namespace {

using detail::GeometricRun;

/// Σ max(0, p(k) − e^ε·q(k)) over ranges where p and q are each one run. There the excess loss,
/// log(p(k)/q(k)) − ε, is linear in k, so the positive terms lie on one side of its root.
class RunExcess {
 public:
  RunExcess(const GeometricRun& p, const GeometricRun& q, const mpq_class& epsilon,
            Precision precision)
      : p_(p),
        q_(q),
        epsilon_(epsilon),
        precision_(precision),
        slope_(p.slope - q.slope),
        log_factor_ratio_(p.log_factor == q.log_factor
                              ? zero()
                              : (*p.log_factor)(precision) - (*q.log_factor)(precision)) {}

  [[nodiscard]] Enclosure over(const IntegerRange& range) const {
    if (slope_ == 0) return at_loss(range, excess_loss(0));
    const Enclosure root = -excess_loss(0) / slope_;
    if (!root.is_finite()) return Enclosure::hull(zero(), p_mass(range));
    const mpz_class left = root.lower_integer() - 1;
    const mpz_class right = root.upper_integer() + 1;

    Enclosure total = zero();
    const auto positive = slope_ > 0 ? IntegerRange{right, {}} : IntegerRange{{}, left};
    if (const auto part = detail::intersect(range, positive)) {
      total = p_mass(*part) - exp(detail::log_mass(q_, *part, precision_) + epsilon_);
    }
    if (const auto part = detail::intersect(range, {left + 1, right - 1})) {
      total = total + near_root(*part);
    }
    return total;
  }

 private:
  [[nodiscard]] Enclosure zero() const { return {0, precision_}; }

  [[nodiscard]] Enclosure p_mass(const IntegerRange& range) const {
    return exp(detail::log_mass(p_, range, precision_));
  }

  [[nodiscard]] Enclosure excess_loss(const mpz_class& k) const {
    return log_factor_ratio_ + (p_.offset - q_.offset + slope_ * k - epsilon_);
  }

  /// For a `loss` that holds the excess loss at every point of the range.
  [[nodiscard]] Enclosure at_loss(const IntegerRange& range, const Enclosure& loss) const {
    return p_mass(range) * -expm1(-max(zero(), loss));
  }

  /// With enough precision at most three points are near the root, and each is taken by itself.
  [[nodiscard]] Enclosure near_root(const IntegerRange& range) const {
    if (*range.last - *range.first > 2) return Enclosure::hull(zero(), p_mass(range));
    Enclosure total = zero();
    for (mpz_class k = *range.first; k <= *range.last; ++k) {
      total = total + at_loss({k, k}, excess_loss(k));
    }
    return total;
  }

  const GeometricRun& p_;
  const GeometricRun& q_;
  const mpq_class& epsilon_;
  Precision precision_;
  mpq_class slope_;
  Enclosure log_factor_ratio_;
};

/// The ranges on which the law has no mass. Some may be empty.
std::vector<IntegerRange> gaps_of(const IntegerLaw& law) {
  std::vector<IntegerRange> gaps;
  std::optional<mpz_class> next;
  for (const GeometricRun& run : law.runs()) {
    if (run.range.first) gaps.push_back({next, *run.range.first - 1});
    if (!run.range.last) return gaps;
    next = *run.range.last + 1;
  }
  gaps.push_back({next, {}});
  return gaps;
}

}  // namespace

Real hockey_stick(const IntegerLaw& p, const IntegerLaw& q, const mpq_class& epsilon) {
  return [p, q, epsilon](Precision precision) {
    Enclosure total(0, precision);
    for (const IntegerRange& gap : gaps_of(q)) total = total + p.probability(gap)(precision);
    for (const GeometricRun& p_run : p.runs()) {
      for (const GeometricRun& q_run : q.runs()) {
        if (const auto shared = detail::intersect(p_run.range, q_run.range)) {
          total = total + RunExcess(p_run, q_run, epsilon, precision).over(*shared);
        }
      }
    }
    return total;
  };
}

bool indistinguishable(const IntegerLaw& p, const IntegerLaw& q, const Budget& budget) {
  return at_most(hockey_stick(p, q, budget.epsilon()), budget.delta()) &&
         at_most(hockey_stick(q, p, budget.epsilon()), budget.delta());
}

}  // namespace sidehush
