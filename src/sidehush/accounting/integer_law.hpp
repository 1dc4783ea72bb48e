#pragma once

#include <sidehush/samplers/enclosure.hpp>

#include <map>
#include <memory>
#include <optional>
#include <vector>

namespace sidehush {

/// The integers from `first` to `last`, both included. A missing end is unbounded.
struct IntegerRange {
  std::optional<mpz_class> first;
  std::optional<mpz_class> last;
};

namespace detail {

/// A stretch of a law on which log Pr[k] = log_factor + offset + slope·k.
/// Runs that share one `log_factor` have a ratio that is known exactly.
struct GeometricRun {
  IntegerRange range;
  std::shared_ptr<const Real> log_factor;
  mpq_class offset;
  mpq_class slope;
};

}  // namespace detail

/// A probability law on all the integers, held as a few geometric runs. Nothing is cut off or
/// summed term by term, so the cost does not depend on the scale.
/// Spec: LAW-EXACT
class IntegerLaw {
 public:
  /// Pr[k] ∝ weights[k]. Throws std::invalid_argument for a negative weight or a total of 0.
  static IntegerLaw from_weights(const std::map<mpz_class, mpq_class>& weights);

  /// For the library's own laws: the runs ascend, do not overlap, and have a total mass of 1.
  explicit IntegerLaw(std::vector<detail::GeometricRun> runs) : runs_(std::move(runs)) {}
  [[nodiscard]] const std::vector<detail::GeometricRun>& runs() const { return runs_; }

  /// The law of X + amount.
  [[nodiscard]] IntegerLaw shifted(const mpz_class& amount) const;

  /// The law of max(floor, X).
  [[nodiscard]] IntegerLaw clamped_below(const mpz_class& floor) const;

  /// Pr[X in range].
  [[nodiscard]] Real probability(const IntegerRange& range) const;

  /// log Pr[X in range], also where the probability would underflow. It is −∞ for no mass.
  [[nodiscard]] Real log_probability(const IntegerRange& range) const;

  /// Pr[X = k].
  [[nodiscard]] Real mass(const mpz_class& k) const { return probability({k, k}); }

  /// Pr[X < k].
  [[nodiscard]] Real below(const mpz_class& k) const { return probability({{}, k - 1}); }

  /// Whether Pr[X = k] > 0.
  [[nodiscard]] bool can_give(const mpz_class& k) const;

 private:
  std::vector<detail::GeometricRun> runs_;
};

}  // namespace sidehush
