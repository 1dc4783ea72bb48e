#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/accounting/integer_law.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <cstdint>
#include <string_view>

namespace sidehush {

enum class PaddingLaw {
  kTruncated,      ///< Bounded, and pads least. Spec: PAD-DP-TRUNCATED
  kClamped,        ///< The paper's appendix. Spec: PAD-DP-CLAMPED
  kClampedSimple,  ///< The paper's first theorem. Spec: PAD-DP-SIMPLE
  kTff,            ///< What TensorFlow Federated draws; for cross-checks. Spec: PAD-TFF
};

/// `truncated`, `clamped`, `clamped-simple` or `tff`.
[[nodiscard]] std::string_view name_of(PaddingLaw law);

/// Throws std::invalid_argument for any other name.
[[nodiscard]] PaddingLaw parse_padding_law(std::string_view name);

/// The length to send: `length` plus the shifted noise, clamped at zero.
/// Spec: PAD-NEVER-SHORTENS
[[nodiscard]] mpz_class padded_length(const mpz_class& length, const mpz_class& shift,
                                      const mpz_class& noise);

/// The paper's PositiveLaplaceMechanism, calibrated: it makes a length (ε, δ)-DP if neighbouring
/// inputs move that length by at most `sensitivity`.
class PaddingPlan {
 public:
  /// Throws std::invalid_argument unless δ > 0 and sensitivity ≥ 1.
  /// Spec: PAD-LEAST-SHIFT
  PaddingPlan(PaddingLaw law, Budget budget, mpz_class sensitivity);

  [[nodiscard]] PaddingLaw law() const { return law_; }
  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] const mpz_class& sensitivity() const { return sensitivity_; }
  [[nodiscard]] mpq_class scale() const { return sensitivity_ / budget_.epsilon(); }
  [[nodiscard]] const mpz_class& shift() const { return shift_; }

  /// The exact law of the padding's length.
  [[nodiscard]] IntegerLaw distribution() const;

  /// The least δ for which this padding is (ε, δ)-DP, rounded up.
  /// Spec: PAD-ACHIEVED-DELTA
  [[nodiscard]] double achieved_delta() const;

  /// The expected padding, rounded up.
  [[nodiscard]] double mean_padding() const;

 private:
  PaddingLaw law_;
  Budget budget_;
  mpz_class sensitivity_;
  mpz_class shift_;
};

/// Draws a plan's padding in fixed time. Immutable, so threads may share one.
class Padder {
 public:
  /// Throws std::invalid_argument if the shift or the scale is above 2^46: no message could hold
  /// such padding.
  explicit Padder(const PaddingPlan& plan);

  /// How many bytes to add to one message. Draw afresh for every message.
  /// Spec: PAD-NEVER-SHORTENS
  [[nodiscard]] std::uint64_t draw(RandomSource& source) const;

 private:
  std::int64_t shift_;
  FixedTimeLaplace noise_;
};

}  // namespace sidehush
