#include <sidehush/cli/manual.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

ExitStatus run_manual(const Arguments& /*arguments*/) {
  std::cout << man_page(all_commands());
  return ExitStatus::kFine;
}

}  // namespace

Command manual_command() {
  return {.name = "manual",
          .summary = "Print the man page, in roff",
          .example = "sidehush manual | man -l -",
          .options = {},
          .run = run_manual};
}

}  // namespace sidehush::cli
