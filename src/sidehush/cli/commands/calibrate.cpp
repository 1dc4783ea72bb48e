#include <sidehush/cli/law_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/report/padding_report.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

ExitStatus run_calibrate(const Arguments& arguments) {
  const PaddingPlan plan = read_padding_plan(arguments);
  std::cout << (arguments.has("--json") ? padding_json(plan) : padding_text(plan));
  return ExitStatus::kFine;
}

}  // namespace

Command calibrate_command() {
  return {.name = "calibrate",
          .summary = "Work out how much padding makes a message's length differentially private",
          .example = "sidehush calibrate --epsilon 1 --delta 1e-4 --sensitivity 540",
          .options = with_padding_options({json_option()}),
          .run = run_calibrate};
}

}  // namespace sidehush::cli
