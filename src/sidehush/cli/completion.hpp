#pragma once

// Scripts that complete commands, flags and the values that a flag lists, and otherwise file names.

#include <sidehush/cli/command.hpp>

namespace sidehush::cli {

[[nodiscard]] std::string bash_completion(const std::vector<Command>& commands);
[[nodiscard]] std::string zsh_completion(const std::vector<Command>& commands);
[[nodiscard]] std::string fish_completion(const std::vector<Command>& commands);

}  // namespace sidehush::cli
