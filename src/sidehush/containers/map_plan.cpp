#include <sidehush/containers/map_plan.hpp>

#include <sidehush/containers/detail/fixed_table.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <stdexcept>

namespace sidehush {
namespace {

constexpr std::size_t kLargestMapOption = std::size_t{1} << 30;

/// Reserved memory is resident, so a plan past this would be killed, not refused, by the kernel.
void require_physical_memory(const mpz_class& bytes) {
  const mpz_class memory = mpz_class(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  if (bytes <= memory) return;
  throw std::invalid_argument(fmt::format(
      "an empty private map would need at least {} MiB, and this machine has {} MiB: raise the "
      "budget for memory, or lower the keys per contribution, the key length or the capacity",
      mpz_class(bytes >> 20).get_str(), mpz_class(memory >> 20).get_str()));
}

/// A capacity at which an empty structure seldom resizes. 7·2^k keys fill an Abseil table exactly.
std::size_t settled_capacity(const ResizePlan& plan) {
  const mpz_class wanted = 2 * std::max(mpz_class(plan.shift()), mpz_class(plan.step()));
  require_physical_memory(wanted);
  std::size_t capacity = 7 * 16;
  while (capacity < wanted) capacity *= 2;
  return capacity;
}

mpz_class table_bytes(std::size_t capacity, std::size_t slot_bytes) {
  require_physical_memory(mpz_class(capacity));
  return mpz_class(detail::table_slots(capacity)) * slot_bytes;
}

}  // namespace

MapOptions MapPlan::checked(MapOptions options, const Layout& layout) {
  if (std::max({options.max_keys, options.max_key_bytes, options.row_width}) > kLargestMapOption) {
    throw std::invalid_argument("max_keys, max_key_bytes and row_width must be at most 2^30");
  }
  if (!layout.has_rows && options.row_width != 1) {
    throw std::invalid_argument("row_width needs a value type of the form Cell[]");
  }
  if (options.initial_capacity != 0 && options.initial_capacity < options.max_keys) {
    throw std::invalid_argument("initial_capacity must be at least max_keys");
  }
  options.arena_share.canonicalize();
  if (layout.record_bytes && (sgn(options.arena_share) <= 0 || options.arena_share >= 1)) {
    throw std::invalid_argument("arena_share must be above 0 and below 1");
  }
  return options;
}

MapPlan::MapPlan(const Budget& budget, const MapOptions& options, const Layout& layout)
    : options_(checked(options, layout)),
      table_(layout.record_bytes ? budget.share(1 - options_.arena_share) : budget,
             options_.max_keys, options_.rule) {
  if (layout.record_bytes) {
    const mpz_class step = mpz_class(options_.max_keys) *
                           layout.record_bytes(options_.max_key_bytes, options_.row_width);
    require_physical_memory(step);
    arena_.emplace(budget.share(options_.arena_share), step.get_ui(), options_.rule);
    initial_arena_capacity_ = settled_capacity(*arena_);
  }
  const std::size_t settled = settled_capacity(table_);
  initial_capacity_ = options_.initial_capacity != 0 ? options_.initial_capacity : settled;
  // From a smaller start, the first few checks resize the table up to about the settled capacity.
  require_physical_memory(table_bytes(std::max(initial_capacity_, settled), layout.slot_bytes) +
                          initial_arena_capacity_);
  initial_bytes_ =
      table_bytes(initial_capacity_, layout.slot_bytes).get_ui() + initial_arena_capacity_;
}

}  // namespace sidehush
