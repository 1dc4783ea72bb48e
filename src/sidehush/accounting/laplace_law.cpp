#include <sidehush/accounting/laplace_law.hpp>

#include <sidehush/accounting/rational.hpp>

#include <stdexcept>

namespace sidehush {
namespace {

/// 1 / scale: the masses fall by r = exp(−rate) a step.
mpq_class rate_of(const mpq_class& scale) {
  if (scale <= 0)
    throw std::invalid_argument("a scale must be above 0, not " + format_rational(scale));
  return 1 / scale;
}

}  // namespace

IntegerLaw discrete_laplace_law(const mpq_class& scale) {
  const mpq_class rate = rate_of(scale);
  // Pr[0] = (1 − r) / (1 + r)
  const auto log_peak = std::make_shared<Real>([rate](Precision precision) {
    const Enclosure log_r(-rate, precision);
    return log(-expm1(log_r)) - log1p(exp(log_r));
  });
  return IntegerLaw({{{{}, -1}, log_peak, 0, rate}, {{0, {}}, log_peak, 0, -rate}});
}

IntegerLaw truncated_laplace_law(const mpq_class& scale, const mpz_class& bound) {
  const mpq_class rate = rate_of(scale);
  if (bound < 0) throw std::invalid_argument("a bound must be at least 0, not " + bound.get_str());
  // 1 / Pr[0] = 1 + 2r·(1 − r^bound) / (1 − r)
  const auto log_peak = std::make_shared<Real>([rate, bound](Precision precision) {
    const Enclosure log_r(-rate, precision);
    return -log1p(2 * exp(log_r) * expm1(log_r * bound) / expm1(log_r));
  });
  if (bound == 0) return IntegerLaw({{{0, 0}, log_peak, 0, 0}});
  return IntegerLaw({{{-bound, -1}, log_peak, 0, rate}, {{0, bound}, log_peak, 0, -rate}});
}

IntegerLaw rounded_laplace_law(const mpq_class& scale) {
  const mpq_class rate = rate_of(scale);
  // Pr[0] = 1 − √r, and elsewhere Pr[k] = (1 − r)/2 · r^(|k| − ½)
  const auto log_peak = std::make_shared<Real>(
      [rate](Precision precision) { return log(-expm1(Enclosure(-rate / 2, precision))); });
  const auto log_side = std::make_shared<Real>(
      [rate](Precision precision) { return log(-expm1(Enclosure(-rate, precision)) / 2); });
  return IntegerLaw({{{{}, -1}, log_side, rate / 2, rate},
                     {{0, 0}, log_peak, 0, 0},
                     {{1, {}}, log_side, rate / 2, -rate}});
}

}  // namespace sidehush
