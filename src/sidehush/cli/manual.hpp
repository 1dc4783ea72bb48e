#pragma once

#include <sidehush/cli/command.hpp>

namespace sidehush::cli {

/// The page sidehush(1), in roff.
[[nodiscard]] std::string man_page(const std::vector<Command>& commands);

}  // namespace sidehush::cli
