#include <sidehush/cli/options.hpp>
#include <sidehush/report/zoo_report.hpp>

#include <algorithm>
#include <iostream>
#include <limits>
#include <stdexcept>

namespace sidehush::cli {
namespace {

ZooOptions read_zoo_options(const Arguments& arguments) {
  ZooOptions options{.confidence = read_probability(arguments, "--confidence")};
  if (options.confidence < 0.5) {
    throw std::invalid_argument("--confidence must be at least 0.5 and below 1");
  }
  if (arguments.has("--seed")) {
    options.seed = read_count(arguments, "--seed", 0, std::numeric_limits<std::uint64_t>::max());
  }
  if (arguments.has("--samples")) {
    options.samples = read_count(arguments, "--samples", 100, 1'000'000'000'000);
  }
  return options;
}

ExitStatus run_zoo(const Arguments& arguments) {
  const std::vector<Specimen> specimens = zoo_specimens(arguments.all("NAME"));
  const ZooOptions options = read_zoo_options(arguments);
  const bool as_json = arguments.has("--json");
  if (arguments.has("--list")) {
    std::cout << (as_json ? zoo_list_json(specimens) : zoo_list_text(specimens));
    return ExitStatus::kFine;
  }
  // Beside JSON, the table is the progress report.
  std::ostream& table = as_json ? std::cerr : std::cout;
  table << zoo_heading() << std::flush;
  std::vector<ZooResult> results;
  for (const Specimen& specimen : specimens) {
    results.push_back(examine(specimen, options));
    table << zoo_row(results.back()) << std::flush;
  }
  std::cout << (as_json ? zoo_json(results) : zoo_summary(results, options.confidence));
  return std::ranges::any_of(results, &ZooResult::flagged) ? ExitStatus::kFound : ExitStatus::kFine;
}

}  // namespace

Command zoo_command() {
  return {.name = "zoo",
          .summary = "Audit built-in mechanisms, correct and broken, to see what the auditor finds",
          .example = "sidehush zoo resize-published resize-rebased",
          .options = {{.name = "NAME",
                       .value = "NAME",
                       .help = "The mechanisms to audit; all of them if none is named",
                       .arity = Arity::kRepeated},
                      {.name = "--list",
                       .value = "",
                       .help = "Describe the mechanisms without auditing them",
                       .arity = Arity::kNone},
                      {.name = "--confidence",
                       .value = "C",
                       .help = "The confidence of each verdict and bound",
                       .fallback = "0.95"},
                      {.name = "--samples",
                       .value = "N",
                       .help = "Runs of each input in the final count; by default, what --list "
                               "--json shows"},
                      {.name = "--seed", .value = "S", .help = "Varies the samples (default 0)"},
                      json_option()},
          .run = run_zoo};
}

}  // namespace sidehush::cli
