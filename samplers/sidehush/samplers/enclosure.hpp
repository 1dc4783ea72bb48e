#pragma once

#include <gmpxx.h>
#include <mpfr.h>

#include <functional>
#include <optional>

namespace sidehush {

/// Bits in each end of an enclosure.
using Precision = mpfr_prec_t;

/// An interval that holds a real number. Every operation rounds outwards, so its result holds the
/// exact result, also on overflow and underflow. An operation that is undefined somewhere on its
/// operands gives an infinite end.
/// Spec: ENCLOSURE-SOUND
class Enclosure {
 public:
  Enclosure(const mpq_class& value, Precision precision);
  Enclosure(const Enclosure& other);
  Enclosure(Enclosure&& other) noexcept;
  Enclosure& operator=(Enclosure other) noexcept;
  ~Enclosure();

  /// The least interval that holds both.
  static Enclosure hull(const Enclosure& a, const Enclosure& b);

  [[nodiscard]] Precision precision() const { return mpfr_get_prec(lower_); }
  [[nodiscard]] mpfr_srcptr lower() const { return lower_; }
  [[nodiscard]] mpfr_srcptr upper() const { return upper_; }

  /// The ends as doubles, rounded outwards.
  [[nodiscard]] double lower_double() const;
  [[nodiscard]] double upper_double() const;

  /// The floor of the lower end and the ceiling of the upper. Throws unless that end is finite.
  [[nodiscard]] mpz_class lower_integer() const;
  [[nodiscard]] mpz_class upper_integer() const;
  [[nodiscard]] bool is_finite() const;

  friend Enclosure operator-(const Enclosure& x);
  friend Enclosure operator+(const Enclosure& a, const Enclosure& b);
  friend Enclosure operator*(const Enclosure& a, const Enclosure& b);
  friend Enclosure operator/(const Enclosure& a, const Enclosure& b);
  friend Enclosure max(const Enclosure& a, const Enclosure& b);
  friend Enclosure exp(const Enclosure& x);
  friend Enclosure expm1(const Enclosure& x);
  friend Enclosure log(const Enclosure& x);
  friend Enclosure log1p(const Enclosure& x);

 private:
  using Unary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t);
  using Binary = int (*)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t);

  /// The whole real line.
  explicit Enclosure(Precision precision);
  static Enclosure increasing(Unary function, const Enclosure& x);
  static Enclosure increasing(Binary function, const Enclosure& a, const Enclosure& b);
  static Enclosure over_corners(Binary function, const Enclosure& a, const Enclosure& b);
  void widen_undefined_ends();

  mpfr_t lower_;
  mpfr_t upper_;
};

Enclosure operator-(const Enclosure& a, const Enclosure& b);

Enclosure operator+(const Enclosure& a, const mpq_class& b);
Enclosure operator-(const Enclosure& a, const mpq_class& b);
Enclosure operator*(const Enclosure& a, const mpq_class& b);
Enclosure operator/(const Enclosure& a, const mpq_class& b);
Enclosure operator+(const mpq_class& a, const Enclosure& b);
Enclosure operator-(const mpq_class& a, const Enclosure& b);
Enclosure operator*(const mpq_class& a, const Enclosure& b);
Enclosure operator/(const mpq_class& a, const Enclosure& b);

/// Whether a ≤ b, or nothing when the intervals leave that open.
[[nodiscard]] std::optional<bool> at_most(const Enclosure& a, const Enclosure& b);
[[nodiscard]] std::optional<bool> at_most(const Enclosure& a, const mpq_class& b);

/// Asks `question` at doubling precision until it has an answer. Throws std::domain_error past
/// 2^16 bits, which is what comparing two equal transcendental numbers comes to.
/// Spec: ENCLOSURE-SOUND
[[nodiscard]] bool decide(const std::function<std::optional<bool>(Precision)>& question);

/// A real number, as the means to enclose it at any precision.
using Real = std::function<Enclosure(Precision)>;

/// Whether x ≤ bound, exactly. See `decide`.
[[nodiscard]] bool at_most(const Real& x, const mpq_class& bound);

/// A double that is not below x and, for x in the range of doubles, within three steps of it.
[[nodiscard]] double round_up(const Real& x);

}  // namespace sidehush
