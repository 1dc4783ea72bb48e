#pragma once

#include <sidehush/cli/command.hpp>

namespace sidehush::cli {

/// Runs the command that `words` name, or prints the help or the version that they ask for.
/// Throws std::invalid_argument for bad usage.
[[nodiscard]] ExitStatus parse_and_run(const std::vector<Command>& commands,
                                       const std::vector<std::string>& words);

}  // namespace sidehush::cli
