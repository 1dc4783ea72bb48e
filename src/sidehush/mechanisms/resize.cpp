#include <sidehush/mechanisms/resize.hpp>

#include <sidehush/accounting/threshold_shift.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace sidehush {
namespace {

/// A 64-bit capacity that doubles has no more epochs than this.
constexpr unsigned kMostEpochs = 64;
constexpr std::uint64_t kLargestResizeScale = std::uint64_t{1} << 50;

ResizeParameters calibrate_resize(const Budget& budget, std::uint64_t step, ResizeRule rule) {
  if (step == 0) throw std::invalid_argument("a contribution must be allowed at least one key");
  if (rule == ResizeRule::kPublished && step != 1) {
    throw std::invalid_argument("the published rule takes one key of fixed size per contribution");
  }
  const mpq_class scale = 2 * mpq_class(step) / budget.epsilon();
  if (scale > kLargestResizeScale) {
    throw std::invalid_argument(
        "the resize noise would be larger than any memory: raise epsilon or bound contributions "
        "more tightly");
  }
  const mpz_class shift = rule == ResizeRule::kPublished
                              ? paper_threshold_shift(scale, budget)
                              : least_threshold_shift(scale, budget, kMostEpochs) + (step - 1);
  if (!shift.fits_slong_p()) {
    throw std::invalid_argument("the resize shift would be larger than any memory");
  }
  return {.rule = rule, .step = step, .scale = scale, .shift = shift.get_si()};
}

std::uint64_t checked_first_capacity(std::uint64_t capacity, std::uint64_t step) {
  if (capacity >= step) return capacity;
  throw std::invalid_argument(fmt::format(
      "the initial capacity must hold one contribution: at least {}, not {}", step, capacity));
}

}  // namespace

ResizePlan::ResizePlan(const Budget& budget, std::uint64_t step, ResizeRule rule)
    : budget_(budget),
      parameters_(calibrate_resize(budget, step, rule)),
      noise_(parameters_.scale) {}

ResizeSchedule::ResizeSchedule(const ResizePlan& plan, std::uint64_t capacity, RandomSource& source)
    : sampler_(plan.noise_),
      source_(&source),
      step_(plan.step()),
      machine_(plan.parameters().rule, checked_first_capacity(capacity, step_), step_, plan.shift(),
               sampler_.draw(source)) {
  prepare();
}

void ResizeSchedule::prepare() {
  fork_guard_.require_same_process();
  if (next_ + kDrawsPerCheck <= kBatch) return;
  sampler_.fill(*source_, noise_);
  largest_noise_ = std::ranges::max(noise_);
  next_ = 0;  // Only now: what a failed fill left behind is never used.
}

bool ResizeSchedule::check(std::uint64_t fresh) {
  if (fresh > step_) throw std::logic_error("a contribution added more than the plan's step");
  prepare();
  return machine_.check(fresh, [this] { return noise_[next_++]; });
}

void ResizeSchedule::resize() {
  prepare();
  machine_.resize([this] { return noise_[next_++]; });
}

std::size_t ResizeSchedule::quiet_checks() const {
  if (next_ + kDrawsPerCheck > kBatch) return 0;
  const std::size_t drawn = kBatch - kDrawsPerCheck - next_ + 1;
  return std::min<std::uint64_t>(drawn, machine_.quiet_checks(largest_noise_));
}

void ResizeSchedule::pass(std::size_t checks, std::uint64_t fresh) {
  next_ += checks;
  machine_.pass(fresh);
}

}  // namespace sidehush
