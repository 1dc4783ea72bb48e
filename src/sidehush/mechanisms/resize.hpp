#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/accounting/resize_law.hpp>
#include <sidehush/mechanisms/detail/fork_guard.hpp>
#include <sidehush/mechanisms/detail/resize_machine.hpp>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

namespace sidehush {

/// A resize rule calibrated to a budget. Build it once: copies are cheap and threads may share it.
/// Spec: RESIZE-DP, RESIZE-SHIFT
class ResizePlan {
 public:
  /// `step` is Δ, the most that one contribution can add, in the unit of the capacity.
  /// Throws std::invalid_argument unless δ > 0, Δ ≥ 1 and 2Δ/ε ≤ 2^50. `kPublished` needs Δ = 1.
  ResizePlan(const Budget& budget, std::uint64_t step, ResizeRule rule = ResizeRule::kRebased);

  [[nodiscard]] const Budget& budget() const { return budget_; }
  [[nodiscard]] const ResizeParameters& parameters() const { return parameters_; }
  [[nodiscard]] std::uint64_t step() const { return parameters_.step; }
  [[nodiscard]] const mpq_class& scale() const { return parameters_.scale; }
  [[nodiscard]] std::int64_t shift() const { return parameters_.shift; }

 private:
  friend class ResizeSchedule;

  Budget budget_;
  ResizeParameters parameters_;
  FastLaplace noise_;
};

/// Says when a structure that only grows must double. `source` must outlive it. A forked child
/// that uses its parent's schedule gets std::logic_error.
/// Spec: RESIZE-RULE, RESIZE-NEVER-OVERFLOWS, RESIZE-DP
class ResizeSchedule {
 public:
  /// Throws std::invalid_argument if `capacity` is below the plan's step.
  ResizeSchedule(const ResizePlan& plan, std::uint64_t capacity, RandomSource& source);
  ResizeSchedule(const ResizeSchedule&) = delete;
  ResizeSchedule& operator=(const ResizeSchedule&) = delete;
  ResizeSchedule(ResizeSchedule&&) = default;
  ResizeSchedule& operator=(ResizeSchedule&&) = default;
  ~ResizeSchedule() = default;

  /// Draws the next check's noise now, so that a failing source throws before a contribution is
  /// stored and not after. Calling it is optional.
  void prepare();

  /// Call it once after EVERY contribution, also an empty or refused one, with the weight of its
  /// keys that were never seen before. Says whether the capacity has doubled; either way there is
  /// now room for one more contribution. If the source throws, nothing was counted.
  /// Throws std::logic_error if `fresh` is above the step.
  [[nodiscard]] bool check(std::uint64_t fresh);

  /// Doubles the capacity now. The moment must not depend on the data.
  /// Spec: RESIZE-BY-HAND
  void resize();

  [[nodiscard]] std::uint64_t capacity() const { return machine_.capacity(); }

 private:
  template <class Key, class Value>
  friend class PrivateMap;

  static constexpr std::size_t kBatch = 512;
  static constexpr std::size_t kDrawsPerCheck = 2;

  /// How many of the next checks are sure, from their noise, not to resize.
  /// Spec: MAP-QUIET-CHECKS
  [[nodiscard]] std::size_t quiet_checks() const;

  /// Does what so many quiet checks would have done, if their new keys weigh `fresh` in all.
  void pass(std::size_t checks, std::uint64_t fresh);

  detail::ForkGuard fork_guard_;
  FastLaplace sampler_;
  RandomSource* source_;
  std::uint64_t step_;
  detail::ResizeMachine machine_;
  std::size_t next_ = kBatch;
  std::int64_t largest_noise_ = 0;
  std::array<std::int64_t, kBatch> noise_{};
};

}  // namespace sidehush
