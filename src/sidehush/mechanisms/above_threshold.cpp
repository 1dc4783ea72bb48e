#include <sidehush/mechanisms/above_threshold.hpp>

#include <sidehush/accounting/threshold_shift.hpp>

#include <stdexcept>
#include <utility>

namespace sidehush {
namespace {

mpq_class threshold_scale(const mpq_class& epsilon, std::uint64_t sensitivity) {
  if (epsilon <= 0) throw std::invalid_argument("epsilon must be positive");
  if (sensitivity == 0) throw std::invalid_argument("the sensitivity must be at least 1");
  return 2 * mpq_class(sensitivity) / epsilon;
}

}  // namespace

ThresholdPlan::ThresholdPlan(ThresholdRule rule)
    : rule_(std::move(rule)),
      threshold_noise_(rule_.threshold_scale),
      query_noise_(rule_.query_scale == rule_.threshold_scale ? threshold_noise_
                                                              : FastLaplace(rule_.query_scale)) {}

ThresholdPlan ThresholdPlan::textbook(const mpq_class& epsilon, std::uint64_t sensitivity) {
  const mpq_class scale = threshold_scale(epsilon, sensitivity);
  return ThresholdPlan({.threshold_scale = scale, .query_scale = 2 * scale});
}

ThresholdPlan ThresholdPlan::uds(Unidirectional /*promise*/, const mpq_class& epsilon,
                                 std::uint64_t sensitivity) {
  const mpq_class scale = threshold_scale(epsilon, sensitivity);
  return ThresholdPlan({.threshold_scale = scale, .query_scale = scale});
}

ThresholdPlan ThresholdPlan::strict_uds(Unidirectional /*promise*/, const Budget& budget,
                                        std::uint64_t sensitivity, StrictShift shift) {
  const mpq_class scale = threshold_scale(budget.epsilon(), sensitivity);
  return ThresholdPlan({.threshold_scale = scale,
                        .query_scale = scale,
                        .shift = shift == StrictShift::kLeast
                                     ? least_threshold_shift(scale, budget)
                                     : paper_threshold_shift(scale, budget),
                        .strict = true});
}

AboveThreshold::AboveThreshold(const ThresholdPlan& plan, std::int64_t threshold,
                               RandomSource& source)
    : machine_(plan.rule_, threshold, plan.threshold_noise_.draw_big(source)),
      query_noise_(plan.query_noise_),
      source_(&source) {}

bool AboveThreshold::halts_at(std::int64_t query) {
  fork_guard_.require_same_process();
  if (halted_) throw std::logic_error("AboveThreshold has halted: its budget is spent");
  halted_ = machine_.halts(query, query_noise_.draw_big(*source_));
  return halted_;
}

std::optional<std::size_t> first_above(const ThresholdPlan& plan, std::int64_t threshold,
                                       std::span<const std::int64_t> queries,
                                       RandomSource& source) {
  AboveThreshold run(plan, threshold, source);
  for (std::size_t i = 0; i < queries.size(); ++i) {
    if (run.halts_at(queries[i])) return i;
  }
  return std::nullopt;
}

}  // namespace sidehush
