#include <sidehush/experiments/trace.hpp>

#include <sidehush/containers/private_map.hpp>

namespace sidehush {

std::vector<ResizeTrace> trace_resizes(std::span<const std::uint32_t> keys,
                                       const TraceSettings& settings, RandomSource& source) {
  using Map = PrivateMap<std::uint32_t, std::uint32_t>;
  const Map::Plan plan(settings.budget,
                       {.initial_capacity = settings.capacity, .rule = settings.rule});
  std::vector<ResizeTrace> traces(settings.runs);
  for (ResizeTrace& trace : traces) {
    Map map(plan, source);
    std::uint32_t write = 0;
    for (const std::uint32_t key : keys) {
      ++write;
      if (map.insert_or_assign(key, write).resized) trace.push_back(write);
    }
  }
  return traces;
}

}  // namespace sidehush
