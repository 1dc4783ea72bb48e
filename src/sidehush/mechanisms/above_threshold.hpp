#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/accounting/halting_law.hpp>
#include <sidehush/mechanisms/detail/fork_guard.hpp>
#include <sidehush/mechanisms/detail/threshold_machine.hpp>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace sidehush {

/// The caller's promise that no change to one person's data raises one query and lowers another.
/// Nothing can check it, and without it the UDS variants are not private.
struct Unidirectional {
  explicit Unidirectional() = default;
};

/// Spec: STRICT-SHIFT
enum class StrictShift {
  kLeast,  ///< From the exact tail of the two noises.
  kPaper,  ///< 2q, from a union bound.
};

/// A calibrated member of the AboveThreshold family. Build it once and run it many times.
/// The factories throw std::invalid_argument unless ε, the sensitivity Δ and any δ are positive.
class ThresholdPlan {
 public:
  /// For queries that may move both ways: scales 2Δ/ε and 4Δ/ε.
  /// Spec: TEXTBOOK-DP
  [[nodiscard]] static ThresholdPlan textbook(const mpq_class& epsilon,
                                              std::uint64_t sensitivity = 1);

  /// UDSAboveThreshold: both scales 2Δ/ε.
  /// Spec: UDS-DP
  [[nodiscard]] static ThresholdPlan uds(Unidirectional promise, const mpq_class& epsilon,
                                         std::uint64_t sensitivity = 1);

  /// StrictUDSAboveThreshold, which never passes a query that reaches the threshold.
  /// Spec: STRICT-STOPS, STRICT-DP
  [[nodiscard]] static ThresholdPlan strict_uds(Unidirectional promise, const Budget& budget,
                                                std::uint64_t sensitivity = 1,
                                                StrictShift shift = StrictShift::kLeast);

  [[nodiscard]] const ThresholdRule& rule() const { return rule_; }

 private:
  friend class AboveThreshold;
  explicit ThresholdPlan(ThresholdRule rule);

  ThresholdRule rule_;
  FastLaplace threshold_noise_;
  FastLaplace query_noise_;
};

/// One run, which spends the plan's budget once. `source` must outlive it.
/// Spec: THRESHOLD-RULE
class AboveThreshold {
 public:
  AboveThreshold(const ThresholdPlan& plan, std::int64_t threshold, RandomSource& source);
  // A copy would answer a second time from the same threshold noise.
  AboveThreshold(const AboveThreshold&) = delete;
  AboveThreshold& operator=(const AboveThreshold&) = delete;
  AboveThreshold(AboveThreshold&&) = default;
  AboveThreshold& operator=(AboveThreshold&&) = default;
  ~AboveThreshold() = default;

  /// Whether the run halts at this query. Throws std::logic_error once it has halted, and in a
  /// child that was forked during the run.
  [[nodiscard]] bool halts_at(std::int64_t query);

  [[nodiscard]] bool halted() const { return halted_; }

 private:
  detail::ForkGuard fork_guard_;
  detail::ThresholdMachine machine_;
  FastLaplace query_noise_;
  RandomSource* source_;
  bool halted_ = false;
};

/// The index of the query at which one run halts, if it does.
[[nodiscard]] std::optional<std::size_t> first_above(const ThresholdPlan& plan,
                                                     std::int64_t threshold,
                                                     std::span<const std::int64_t> queries,
                                                     RandomSource& source);

}  // namespace sidehush
