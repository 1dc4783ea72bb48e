#include <sidehush/samplers/enclosure.hpp>

#include <sidehush/samplers/detail/mpfr_caches.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace sidehush {
namespace {

constexpr Precision kFirstPrecision = 128;
constexpr Precision kLastPrecision = Precision{1} << 16;

mpz_class end_as_integer(mpfr_srcptr end, mpfr_rnd_t rounding) {
  if (mpfr_number_p(end) == 0) throw std::domain_error("the enclosure is unbounded");
  mpz_class result;
  mpfr_get_z(result.get_mpz_t(), end, rounding);
  return result;
}

}  // namespace

Enclosure::Enclosure(Precision precision) {
  detail::free_mpfr_caches_at_thread_exit();
  mpfr_init2(lower_, precision);
  mpfr_init2(upper_, precision);
  mpfr_set_inf(lower_, -1);
  mpfr_set_inf(upper_, 1);
}

Enclosure::Enclosure(const mpq_class& value, Precision precision) : Enclosure(precision) {
  mpfr_set_q(lower_, value.get_mpq_t(), MPFR_RNDD);
  mpfr_set_q(upper_, value.get_mpq_t(), MPFR_RNDU);
}

Enclosure::Enclosure(const Enclosure& other) : Enclosure(other.precision()) {
  mpfr_set(lower_, other.lower_, MPFR_RNDD);
  mpfr_set(upper_, other.upper_, MPFR_RNDU);
}

Enclosure::Enclosure(Enclosure&& other) noexcept : Enclosure(MPFR_PREC_MIN) {
  mpfr_swap(lower_, other.lower_);
  mpfr_swap(upper_, other.upper_);
}

Enclosure& Enclosure::operator=(Enclosure other) noexcept {
  mpfr_swap(lower_, other.lower_);
  mpfr_swap(upper_, other.upper_);
  return *this;
}

Enclosure::~Enclosure() {
  mpfr_clear(lower_);
  mpfr_clear(upper_);
}

double Enclosure::lower_double() const { return mpfr_get_d(lower_, MPFR_RNDD); }
double Enclosure::upper_double() const { return mpfr_get_d(upper_, MPFR_RNDU); }
mpz_class Enclosure::lower_integer() const { return end_as_integer(lower_, MPFR_RNDD); }
mpz_class Enclosure::upper_integer() const { return end_as_integer(upper_, MPFR_RNDU); }

bool Enclosure::is_finite() const {
  return mpfr_number_p(lower_) != 0 && mpfr_number_p(upper_) != 0;
}

void Enclosure::widen_undefined_ends() {
  if (mpfr_nan_p(lower_) != 0) mpfr_set_inf(lower_, -1);
  if (mpfr_nan_p(upper_) != 0) mpfr_set_inf(upper_, 1);
}

Enclosure Enclosure::hull(const Enclosure& a, const Enclosure& b) {
  Enclosure result(std::max(a.precision(), b.precision()));
  mpfr_min(result.lower_, a.lower_, b.lower_, MPFR_RNDD);
  mpfr_max(result.upper_, a.upper_, b.upper_, MPFR_RNDU);
  return result;
}

Enclosure Enclosure::increasing(Unary function, const Enclosure& x) {
  Enclosure result(x.precision());
  function(result.lower_, x.lower_, MPFR_RNDD);
  function(result.upper_, x.upper_, MPFR_RNDU);
  result.widen_undefined_ends();
  return result;
}

Enclosure Enclosure::increasing(Binary function, const Enclosure& a, const Enclosure& b) {
  Enclosure result(std::max(a.precision(), b.precision()));
  function(result.lower_, a.lower_, b.lower_, MPFR_RNDD);
  function(result.upper_, a.upper_, b.upper_, MPFR_RNDU);
  result.widen_undefined_ends();
  return result;
}

Enclosure Enclosure::over_corners(Binary function, const Enclosure& a, const Enclosure& b) {
  const Precision precision = std::max(a.precision(), b.precision());
  Enclosure result(precision);
  Enclosure corner(precision);
  mpfr_swap(result.lower_, result.upper_);  // Empty, until the first corner.
  for (mpfr_srcptr x : {a.lower(), a.upper()}) {
    for (mpfr_srcptr y : {b.lower(), b.upper()}) {
      function(corner.lower_, x, y, MPFR_RNDD);
      function(corner.upper_, x, y, MPFR_RNDU);
      corner.widen_undefined_ends();
      mpfr_min(result.lower_, result.lower_, corner.lower_, MPFR_RNDD);
      mpfr_max(result.upper_, result.upper_, corner.upper_, MPFR_RNDU);
    }
  }
  return result;
}

Enclosure operator-(const Enclosure& x) {
  Enclosure result(x.precision());
  mpfr_neg(result.lower_, x.upper_, MPFR_RNDD);
  mpfr_neg(result.upper_, x.lower_, MPFR_RNDU);
  return result;
}

Enclosure operator+(const Enclosure& a, const Enclosure& b) {
  return Enclosure::increasing(mpfr_add, a, b);
}

Enclosure operator-(const Enclosure& a, const Enclosure& b) { return a + -b; }

Enclosure operator*(const Enclosure& a, const Enclosure& b) {
  return Enclosure::over_corners(mpfr_mul, a, b);
}

Enclosure operator/(const Enclosure& a, const Enclosure& b) {
  const bool may_be_zero = mpfr_sgn(b.lower_) <= 0 && mpfr_sgn(b.upper_) >= 0;
  return may_be_zero ? Enclosure(a.precision()) : Enclosure::over_corners(mpfr_div, a, b);
}

Enclosure max(const Enclosure& a, const Enclosure& b) {
  return Enclosure::increasing(mpfr_max, a, b);
}

Enclosure exp(const Enclosure& x) { return Enclosure::increasing(mpfr_exp, x); }
Enclosure expm1(const Enclosure& x) { return Enclosure::increasing(mpfr_expm1, x); }
Enclosure log(const Enclosure& x) { return Enclosure::increasing(mpfr_log, x); }
Enclosure log1p(const Enclosure& x) { return Enclosure::increasing(mpfr_log1p, x); }

Enclosure operator+(const Enclosure& a, const mpq_class& b) {
  return a + Enclosure(b, a.precision());
}
Enclosure operator-(const Enclosure& a, const mpq_class& b) {
  return a - Enclosure(b, a.precision());
}
Enclosure operator*(const Enclosure& a, const mpq_class& b) {
  return a * Enclosure(b, a.precision());
}
Enclosure operator/(const Enclosure& a, const mpq_class& b) {
  return a / Enclosure(b, a.precision());
}
Enclosure operator+(const mpq_class& a, const Enclosure& b) {
  return Enclosure(a, b.precision()) + b;
}
Enclosure operator-(const mpq_class& a, const Enclosure& b) {
  return Enclosure(a, b.precision()) - b;
}
Enclosure operator*(const mpq_class& a, const Enclosure& b) {
  return Enclosure(a, b.precision()) * b;
}
Enclosure operator/(const mpq_class& a, const Enclosure& b) {
  return Enclosure(a, b.precision()) / b;
}

std::optional<bool> at_most(const Enclosure& a, const Enclosure& b) {
  if (mpfr_lessequal_p(a.upper(), b.lower()) != 0) return true;
  if (mpfr_greater_p(a.lower(), b.upper()) != 0) return false;
  return std::nullopt;
}

std::optional<bool> at_most(const Enclosure& a, const mpq_class& b) {
  if (mpfr_cmp_q(a.upper(), b.get_mpq_t()) <= 0) return true;
  if (mpfr_cmp_q(a.lower(), b.get_mpq_t()) > 0) return false;
  return std::nullopt;
}

bool decide(const std::function<std::optional<bool>(Precision)>& question) {
  for (Precision precision = kFirstPrecision; precision <= kLastPrecision; precision *= 2) {
    if (const std::optional<bool> answer = question(precision)) return *answer;
  }
  throw std::domain_error("two numbers agree to 65536 bits, so their order cannot be decided");
}

bool at_most(const Real& x, const mpq_class& bound) {
  return decide([&](Precision precision) { return at_most(x(precision), bound); });
}

double round_up(const Real& x) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  double upper = kInfinity;
  for (Precision precision = kFirstPrecision; precision <= kLastPrecision; precision *= 2) {
    const Enclosure enclosure = x(precision);
    upper = enclosure.upper_double();
    const double next = std::nextafter(enclosure.lower_double(), kInfinity);
    if (upper <= std::nextafter(next, kInfinity)) break;
  }
  return upper;
}

}  // namespace sidehush
