#include <sidehush/mechanisms/quantile.hpp>

#include <sidehush/mechanisms/above_threshold.hpp>
#include <sidehush/mechanisms/detail/queries.hpp>

#include <stdexcept>

namespace sidehush {

std::int64_t private_quantile(std::span<const std::int64_t> values, const mpq_class& q,
                              std::int64_t low, std::int64_t high, const mpq_class& epsilon,
                              RandomSource& source) {
  if (q < 0 || q > 1) throw std::invalid_argument("q must be from 0 to 1");
  if (low > high) throw std::invalid_argument("the range must not end below its start");
  if (mpz_class(high) - low > kMostQuantileSteps) {
    throw std::invalid_argument("the range must have at most 10,000,000 steps");
  }
  const std::optional<std::size_t> step = first_above(
      ThresholdPlan::uds(Unidirectional(), epsilon), detail::quantile_rank(q, values.size()),
      detail::rank_queries(values, low, high), source);
  return step ? low + static_cast<std::int64_t>(*step) : high;
}

}  // namespace sidehush
