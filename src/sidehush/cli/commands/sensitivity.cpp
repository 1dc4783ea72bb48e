#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/io/detail/case_file.hpp>
#include <sidehush/report/tff_report.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

ExitStatus run_sensitivity(const Arguments& arguments) {
  detail::TffConfig config =
      detail::read_case(arguments.text("CASE"), "", read_text_options(arguments)).config;
  if (arguments.has("--max-key-bytes")) {
    config.max_string_length = read_count(arguments, "--max-key-bytes", 1, kMaxLineBytes);
  }
  const detail::SensitivityCheck check =
      detail::check_sensitivity(config, read_count(arguments, "--parts", 1, detail::kMaxParts));
  std::cout << (arguments.has("--json") ? sensitivity_json(config, check)
                                        : sensitivity_text(check));
  return ExitStatus::kFine;
}

}  // namespace

Command sensitivity_command() {
  return {.name = "sensitivity",
          .summary = "Bound how far one client can move the length of a state",
          .example = "sidehush sensitivity data/tff/golden/01_paper_android.json --parts 2",
          .options = {{.name = "CASE",
                       .value = "CASE.json",
                       .help = "A case, of which only the configuration is used",
                       .required = true},
                      {.name = "--parts",
                       .value = "N",
                       .help = "Split the state into N messages, and add up their changes",
                       .fallback = "1"},
                      {"--max-key-bytes", "M", "The longest string key, in place of the case's"},
                      encoding_option(),
                      json_option()},
          .run = run_sensitivity};
}

}  // namespace sidehush::cli
