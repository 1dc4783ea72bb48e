#pragma once

#include <sidehush/audit/audit.hpp>
#include <sidehush/audit/detail/pool.hpp>

namespace sidehush::detail {

/// The plot of `event` on a pool whose side 0 is the likelier input.
[[nodiscard]] WitnessPlot plot_event(const Event& event, const Pool& pool);

}  // namespace sidehush::detail
