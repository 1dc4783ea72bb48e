#pragma once

#include <sidehush/accounting/resize_law.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <stdexcept>

namespace sidehush::detail {

/// The resize rule as a function of the noise that it is handed: one value at the start, one for
/// each check, and one more after each resize.
/// Spec: RESIZE-RULE, PUBLISHED-RULE, RESIZE-NEVER-OVERFLOWS
class ResizeMachine {
 public:
  /// Needs 1 ≤ step ≤ capacity.
  ResizeMachine(ResizeRule rule, std::uint64_t capacity, std::uint64_t step, std::int64_t shift,
                std::int64_t threshold_noise)
      : rule_(rule), step_(step), shift_(shift), capacity_(capacity) {
    start_epoch(threshold_noise);
  }

  /// The check after a contribution whose new keys weigh `fresh` ≤ step. Says whether it resized.
  template <class DrawNoise>
  bool check(std::uint64_t fresh, DrawNoise&& draw_noise) {
    tally_ += fresh;
    const auto noise = draw_noise();
    if (count() < forced_from_ && Wide{count()} + noise < noisy_threshold_) return false;
    resize(draw_noise);
    return true;
  }

  /// Throws std::length_error, as will every later check, if the capacity would reach 2^64.
  template <class DrawNoise>
  void resize(DrawNoise&& draw_noise) {
    if (capacity_ > std::numeric_limits<std::uint64_t>::max() / 2) {
      forced_from_ = 0;
      throw std::length_error("the capacity cannot reach 2^64");
    }
    if (rule_ == ResizeRule::kRebased) tally_ = capacity_;
    previous_capacity_ = capacity_;
    capacity_ *= 2;
    start_epoch(draw_noise());
  }

  /// How many checks in a row cannot resize, whatever they add, if no noise is above `noise`.
  [[nodiscard]] std::uint64_t quiet_checks(std::int64_t noise) const {
    const Wide room = std::min(Wide{forced_from_}, noisy_threshold_ - noise) - 1 - count();
    return room > 0 ? static_cast<std::uint64_t>(room) / step_ : 0;
  }

  /// Stands for quiet checks whose new keys weigh `fresh` in all.
  void pass(std::uint64_t fresh) { tally_ += fresh; }

  [[nodiscard]] std::uint64_t capacity() const { return capacity_; }
  [[nodiscard]] std::uint64_t count() const { return std::max(previous_capacity_, tally_); }

 private:
  __extension__ using Wide = __int128;

  void start_epoch(std::int64_t threshold_noise) {
    forced_from_ = capacity_ - step_ + 1;
    noisy_threshold_ = Wide{capacity_} - shift_ + threshold_noise;
  }

  ResizeRule rule_;
  std::uint64_t step_;
  std::int64_t shift_;
  std::uint64_t capacity_;
  std::uint64_t previous_capacity_ = 0;
  std::uint64_t tally_ = 0;        // The load, unless a resize has rebased it.
  std::uint64_t forced_from_ = 0;  // The least count with count + step > capacity.
  Wide noisy_threshold_ = 0;
};

}  // namespace sidehush::detail
