#include <sidehush/cli/law_options.hpp>
#include <sidehush/cli/log_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/report/conform_report.hpp>
#include <sidehush/report/histogram.hpp>
#include <sidehush/report/padding_report.hpp>

#include <charconv>
#include <iostream>

namespace sidehush::cli {
namespace {

/// Reads `N` or `LABEL=N`. A label may itself hold `=`.
void add_base(ConformOptions& options, const std::string& text) {
  const std::size_t equals = text.rfind('=');
  const bool labelled = equals != std::string::npos;
  const std::string_view number = std::string_view(text).substr(labelled ? equals + 1 : 0);
  std::int64_t base = 0;
  const auto [end, error] = std::from_chars(number.begin(), number.end(), base);
  if (error != std::errc() || end != number.end()) {
    throw std::invalid_argument("--base must be N or LABEL=N, with N a whole number, not " + text);
  }
  const bool repeated = labelled ? !options.bases.emplace(text.substr(0, equals), base).second
                                 : std::exchange(options.default_base, base).has_value();
  if (repeated) throw std::invalid_argument("--base " + text + " sets a base for the second time");
}

ExitStatus run_conform(const Arguments& arguments) {
  const NoiseLaw law = read_noise_law(arguments);
  ConformOptions options{.alpha = read_probability(arguments, "--alpha")};
  for (const std::string& base : arguments.all("--base")) add_base(options, base);
  check_output_option(arguments, "--report");
  const Log log = read_log_argument(arguments, {.input_optional = true, .whole_numbers = true});

  const ConformResult result = conform(log.observations, distribution_of(law), options);
  const std::string name = describe_law(law);
  std::cout << (arguments.has("--json")
                    ? conform_json(result, name)
                    : conform_text(result, name) + terminal_histogram(histogram_of(result)));
  if (arguments.has("--report")) {
    write_report(arguments, conform_page(result, name, record_of(arguments, log)));
  }
  return result.conforms ? ExitStatus::kFine : ExitStatus::kFound;
}

}  // namespace

Command conform_command() {
  return {.name = "conform",
          .summary = "Test whether a log's observations, less their base, follow a law",
          .example =
              "sidehush conform lengths.csv --law tff --epsilon 1 --delta 1e-4 "
              "--sensitivity 540 --base android=198 --base ios=225",
          .options = with_padding_options(with_log_options(
              {{.name = "LOG",
                .value = "FILE",
                .help = "The log, or - for standard input",
                .required = true},
               scale_option(),
               {"--base", "[LABEL=]N", "Subtract N from that input's observations, or from all",
                Arity::kRepeated},
               {.name = "--alpha",
                .value = "A",
                .help = "The highest chance of a false alarm",
                .fallback = "0.001"},
               json_option()})),
          .run = run_conform};
}

}  // namespace sidehush::cli
