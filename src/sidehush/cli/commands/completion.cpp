#include <sidehush/cli/completion.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

ExitStatus run_completion(const Arguments& arguments) {
  const std::map<std::string, decltype(&bash_completion)> scripts{
      {"bash", bash_completion}, {"zsh", zsh_completion}, {"fish", fish_completion}};
  std::cout << scripts.at(arguments.text("SHELL"))(all_commands());
  return ExitStatus::kFine;
}

}  // namespace

Command completion_command() {
  return {
      .name = "completion",
      .summary = "Print a script that makes a shell complete sidehush's commands and flags",
      .example = "sidehush completion bash > ~/.local/share/bash-completion/completions/sidehush",
      .options = {{.name = "SHELL",
                   .value = "NAME",
                   .help = "The shell",
                   .required = true,
                   .choices = {"bash", "zsh", "fish"}}},
      .run = run_completion};
}

}  // namespace sidehush::cli
