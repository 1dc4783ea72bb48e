#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/io/detail/key_files.hpp>
#include <sidehush/report/resize_report.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

ExitStatus run_trace(const Arguments& arguments) {
  const TraceSettings settings{
      .budget = read_budget(arguments),
      .capacity = read_count(arguments, "--capacity", 1, std::uint64_t{1} << 32),
      .rule =
          arguments.text("--rule") == "published" ? ResizeRule::kPublished : ResizeRule::kRebased,
      .runs = read_count(arguments, "--runs", 1, 10'000'000)};
  const auto source = read_source(arguments);
  const detail::KeyStreams keys = detail::read_key_files(
      arguments.text("KEYS_A"), arguments.text("KEYS_B"), read_text_options(arguments));
  if (!keys.are_neighbours()) {
    print_note(
        "the files are not neighbours (equally long, with one key replaced), so the budget does "
        "not bound what an audit of this log finds");
  }
  const std::vector<ResizeTrace> a = trace_resizes(keys.a, settings, *source);
  write_trace_log(std::cout, a, trace_resizes(keys.b, settings, *source));
  return ExitStatus::kFine;
}

}  // namespace

Command trace_command() {
  return {
      .name = "trace",
      .summary = "Log when the private map resizes on two streams of keys, for `audit` to read",
      .example = "sidehush trace a.txt b.txt --epsilon 1 --delta 1e-4 --capacity 128 --runs 40000",
      .options =
          {{.name = "KEYS_A", .value = "", .help = "A file with one key a line", .required = true},
           {.name = "KEYS_B",
            .value = "",
            .help = "The same with one key replaced",
            .required = true},
           epsilon_option(),
           delta_option(),
           {.name = "--capacity",
            .value = "C",
            .help = "The map's initial capacity, in keys",
            .required = true},
           {.name = "--runs", .value = "N", .help = "The runs on each file", .required = true},
           {.name = "--rule",
            .value = "RULE",
            .help = "The repaired rule, or the paper's, which is not private",
            .fallback = "rebased",
            .choices = {"rebased", "published"}},
           encoding_option(),
           seed_option()},
      .run = run_trace};
}

}  // namespace sidehush::cli
