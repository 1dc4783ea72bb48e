#include <sidehush/cli/options.hpp>
#include <sidehush/report/resize_report.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

ExitStatus run_erratum(const Arguments& arguments) {
  std::cout << (arguments.has("--json") ? erratum_json : erratum_text)(erratum_table());
  return ExitStatus::kFine;
}

}  // namespace

Command erratum_command() {
  return {.name = "erratum",
          .summary = "Recompute the table that refutes the paper's resize theorem",
          .example = "sidehush erratum",
          .options = {json_option()},
          .run = run_erratum};
}

}  // namespace sidehush::cli
