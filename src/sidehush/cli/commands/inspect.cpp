#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/io/detail/bytes.hpp>
#include <sidehush/io/detail/case_file.hpp>
#include <sidehush/report/tff_report.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

ExitStatus run_inspect(const Arguments& arguments) {
  const detail::TffConfig config =
      detail::read_case(arguments.text("--case"), "", read_text_options(arguments)).config;
  detail::with_message(arguments.text("MESSAGE"), [&](std::string message) {
    const detail::Inspection found = detail::inspect(config, std::move(message));
    std::cout << (arguments.has("--json") ? inspection_json(config, found)
                                          : inspection_text(config, found));
  });
  return ExitStatus::kFine;
}

}  // namespace

Command inspect_command() {
  return {.name = "inspect",
          .summary = "Decode a message of TensorFlow Federated's aggregator",
          .example = "sidehush inspect message.bin --case data/tff/golden/01_paper_android.json",
          .options = {{.name = "MESSAGE",
                       .value = "MESSAGE",
                       .help = "A file with the message, raw or in hex; - for standard input",
                       .required = true},
                      {.name = "--case",
                       .value = "CASE.json",
                       .help = "A case with the query's configuration",
                       .required = true},
                      encoding_option(),
                      json_option()},
          .run = run_inspect};
}

}  // namespace sidehush::cli
