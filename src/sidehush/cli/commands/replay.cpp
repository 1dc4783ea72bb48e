#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/io/detail/case_file.hpp>
#include <sidehush/report/tff_report.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

ExitStatus run_replay(const Arguments& arguments) {
  const std::string side = arguments.has("--side") ? "_" + arguments.text("--side") : "";
  const detail::TffCase input = detail::read_case(arguments.text("CASE"), "contributions" + side,
                                                  read_text_options(arguments));
  const detail::Replay result = detail::replay(input, *read_source(arguments));
  std::cout << (arguments.has("--json") ? replay_json(result) : replay_text(input.config, result));
  return ExitStatus::kFine;
}

}  // namespace

Command replay_command() {
  return {.name = "replay",
          .summary = "Compute the unpadded state that TensorFlow Federated gives for a case",
          .example = "sidehush replay data/tff/golden/01_paper_android.json",
          .options = {{.name = "CASE",
                       .value = "CASE.json",
                       .help = "A query's configuration and its clients' contributions",
                       .required = true},
                      {.name = "--side",
                       .value = "SIDE",
                       .help = "Which input to run, if the case is a pair",
                       .choices = {"a", "b"}},
                      encoding_option(),
                      seed_option(),
                      json_option()},
          .run = run_replay};
}

}  // namespace sidehush::cli
