#include <sidehush/audit/audit.hpp>
#include <sidehush/cli/deferred_signals.hpp>
#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/log_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/cli/progress.hpp>
#include <sidehush/io/output_file.hpp>
#include <sidehush/io/program.hpp>
#include <sidehush/report/audit_report.hpp>
#include <sidehush/report/histogram.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <iostream>
#include <limits>
#include <stdexcept>

namespace sidehush::cli {
namespace {

void require_one_source(const Arguments& arguments) {
  const bool live = arguments.has("PROGRAM");
  if (live == arguments.has("LOG")) {
    throw std::invalid_argument("give either a log, or a program after --");
  }
  const auto refuse = [&](std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      if (!arguments.has(name)) continue;
      throw std::invalid_argument(
          fmt::format("{} applies only to {}", name, live ? "a log" : "a program after --"));
    }
  };
  if (!live) {
    refuse({"--samples", "--jobs", "--timeout", "--save-log"});
    return;
  }
  refuse({"--columns", "--encoding", "--decimal-mark"});
  if (!arguments.has("--pair") || !arguments.has("--samples")) {
    throw std::invalid_argument("a program needs --pair A B and --samples N");
  }
}

AuditOptions read_audit_options(const Arguments& arguments) {
  AuditOptions options{
      .confidence = read_probability(arguments, "--confidence"),
      .seed = read_count(arguments, "--seed", 0, std::numeric_limits<std::uint64_t>::max())};
  if (options.confidence < 0.5) {
    throw std::invalid_argument("--confidence must be from 0.5 to below 1, not " +
                                arguments.text("--confidence"));
  }
  const std::vector<std::string>& inputs = arguments.all("--pair");
  for (std::size_t first = 0; first < inputs.size(); first += 2) {
    if (first + 1 == inputs.size() || inputs[first] == inputs[first + 1]) {
      throw std::invalid_argument("--pair needs two different inputs");
    }
    options.pairs.push_back({inputs[first], inputs[first + 1]});
  }
  return options;
}

void save_samples(const Arguments& arguments, const Observations& samples) {
  OutputFile file(arguments.text("--save-log"));
  write_log(file.stream(), samples);
  file.commit();
}

void salvage_samples(const Arguments& arguments, const Observations& samples) {
  if (!arguments.has("--save-log")) {
    print_note("--save-log would keep the samples so far");
    return;
  }
  save_samples(arguments, samples);
  print_note("the samples so far are in " + printable(arguments.text("--save-log")));
}

ProgramOptions read_program_options(const Arguments& arguments) {
  constexpr std::uint64_t kMostJobs = 256;
  const mpq_class timeout = read_rational(arguments, "--timeout");
  if (timeout <= 0 || timeout > 1'000'000) {
    throw std::invalid_argument("--timeout must be above 0 and at most 1e6 seconds");
  }
  return {.command = arguments.all("PROGRAM"),
          .inputs = arguments.all("--pair"),
          .samples = read_count(arguments, "--samples", 1, Observations::kMaxRows),
          .jobs = static_cast<unsigned>(
              arguments.has("--jobs") ? read_count(arguments, "--jobs", 1, kMostJobs) : 0),
          .timeout = std::chrono::duration<double>(timeout.get_d()),
          .on_note = print_note};
}

Log sample_live(const Arguments& arguments) {
  ProgramOptions options = read_program_options(arguments);
  const DeferredSignals signals;
  Progress progress("sampling");
  options.on_progress = [&](double share) {
    DeferredSignals::check();
    progress.show(share);
  };
  options.on_failure = [&](const Observations& samples) { salvage_samples(arguments, samples); };
  Log log{sample_program(options), ""};
  if (arguments.has("--save-log")) save_samples(arguments, log.observations);
  if (arguments.has("--report")) log.sha256 = log_sha256(log.observations);
  return log;
}

RunRecord live_record(const Arguments& arguments, const Log& log) {
  return {shell_command(arguments.words()),
          arguments.has("--save-log")
              ? "the program's samples, saved as " + arguments.text("--save-log")
              : "the program's samples, which were not saved; a new run draws new ones",
          log.sha256};
}

/// Adds the file and the flag to the library's complaints about inputs and pairs.
AuditResult audit_log(const Arguments& arguments, const Log& log, const Budget& claim,
                      const AuditOptions& options) {
  try {
    return audit(log.observations, claim, options);
  } catch (const std::invalid_argument& error) {
    const bool needs_pairs = options.pairs.empty() && log.observations.inputs().size() > 2;
    throw InputError(record_of(arguments, log).input, 0,
                     printable(error.what()) + (needs_pairs ? ", with --pair A B" : ""));
  }
}

void note_unpaired_inputs(const Observations& observations, const AuditResult& result) {
  const std::size_t unpaired = observations.inputs().size() - result.inputs.size();
  if (unpaired == 0) return;
  print_note(fmt::format("{} of the log's {} inputs {} in no --pair, and not audited", unpaired,
                         observations.inputs().size(), unpaired == 1 ? "is" : "are"));
}

ExitStatus run_audit(const Arguments& arguments) {
  require_one_source(arguments);
  const Budget claim = read_budget(arguments, ZeroDelta::kAllowed);
  const AuditOptions options = read_audit_options(arguments);
  check_output_option(arguments, "--report");
  check_output_option(arguments, "--save-log");

  const bool live = arguments.has("PROGRAM");
  const Log log = live ? sample_live(arguments) : read_log_argument(arguments);
  const AuditResult result =
      live ? audit(log.observations, claim, options) : audit_log(arguments, log, claim, options);

  note_unpaired_inputs(log.observations, result);
  if (arguments.has("--json")) {
    std::cout << audit_json(result).dump(2) << '\n';
  } else {
    std::cout << audit_text(result) << terminal_histogram(histogram_of(result));
  }
  if (arguments.has("--report")) {
    write_report(arguments, audit_page(result, (live ? live_record : record_of)(arguments, log)));
  }
  return result.violation ? ExitStatus::kFound : ExitStatus::kFine;
}

}  // namespace

Command audit_command() {
  return {
      .name = "audit",
      .summary = "Test a claim of differential privacy on a log, or on a live program",
      .example = "sidehush audit lengths.csv --epsilon 1 --delta 1e-4 --report audit.html",
      .options = with_log_options(
          {{"LOG", "FILE", "A table with a column `input`, or - for standard input"},
           epsilon_option(),
           delta_option(),
           {"--pair", "A B", "Two neighbouring inputs; may be repeated (default: the log's two)",
            Arity::kTwo},
           {.name = "--confidence",
            .value = "C",
            .help = "The chance that the bound is true, over all pairs",
            .fallback = "0.95"},
           {.name = "--seed",
            .value = "S",
            .help = "Varies the random split of the rows. Trying several voids the confidence",
            .fallback = "0"},
           json_option(),
           {"--samples", "N", "Observations to collect from the program, for each input"},
           {"--jobs", "N", "Runs of the program at a time (default: one a core)"},
           {.name = "--timeout",
            .value = "SECONDS",
            .help = "How long the program may go without printing an observation",
            .fallback = "30"},
           {"--save-log", "F.csv", "Keep the program's samples as a log, even if it fails"},
           {"PROGRAM", "", "Run as PROGRAM... INPUT COUNT; prints COUNT observations, one a line",
            Arity::kRest}}),
      .run = run_audit};
}

}  // namespace sidehush::cli
