#include <sidehush/mechanisms/load_estimate.hpp>

#include <sidehush/mechanisms/above_threshold.hpp>
#include <sidehush/mechanisms/detail/queries.hpp>

namespace sidehush {

std::optional<std::size_t> first_near_capacity(std::span<const std::uint64_t> keys,
                                               std::int64_t capacity, const Budget& budget,
                                               RandomSource& source) {
  return first_above(ThresholdPlan::strict_uds(Unidirectional(), budget), capacity,
                     detail::load_queries(keys), source);
}

}  // namespace sidehush
