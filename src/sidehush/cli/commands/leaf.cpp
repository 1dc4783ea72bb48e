#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/cli/progress.hpp>
#include <sidehush/cli/query_options.hpp>
#include <sidehush/report/query_report.hpp>

#include <fmt/format.h>

#include <iostream>

namespace sidehush::cli {
namespace {

struct LeafRun {
  std::vector<std::string> messages;
  OperatorCounts counts;
};

LeafRun leaf_with_progress(const Arguments& arguments, const QueryPlan& plan) {
  if (plan.query().leaves > 1 && !arguments.has("--leaf")) {
    throw std::invalid_argument("with several leaves, --leaf must say which one this is");
  }
  const auto index =
      static_cast<std::uint32_t>(read_count(arguments, "--leaf", 0, plan.query().leaves - 1));
  const std::optional<SealingKey> key = read_sealing_key(arguments);
  const std::unique_ptr<RandomSource> source = read_source(arguments);
  const ClientRows rows = read_data(
      arguments, plan, arguments.has("--all-clients") ? std::nullopt : std::optional(index));
  Progress progress("running the leaf");
  Leaf leaf(plan, index, *source);
  OperatorCounts counts = rows.counts();
  counts += rows.feed(leaf, *source, std::nullopt, [&](double share) { progress.show(share); });
  return {leaf.finish(key), counts};
}

ExitStatus run_leaf(const Arguments& arguments) {
  const bool bare = arguments.has("--bare");
  if (bare && arguments.has("--key-file")) {
    throw std::invalid_argument("a bare frame cannot be sealed: drop --bare or --key-file");
  }
  const QueryPlan plan = read_query_plan(arguments);
  const auto path_of = [&](std::size_t part) {
    const std::string& path = arguments.text("--output");
    return plan.query().parts == 1 ? path : fmt::format("{}.{}", path, part);
  };
  std::optional<OutputFile> file(path_of(0));
  LeafRun run = leaf_with_progress(arguments, plan);
  std::vector<std::size_t> lengths;
  for (std::string& message : run.messages) {
    if (bare) message = bare_frame(std::move(message));
    if (!lengths.empty()) file.emplace(path_of(lengths.size()));
    file->stream() << message;
    file->commit();
    lengths.push_back(message.size());
  }
  if (arguments.has("--json")) {
    std::cout << fmt::format(R"({{"lengths":[{}],"ledger":{}}})", fmt::join(lengths, ","),
                             ledger_json(plan.ledger()))
              << '\n';
  }
  if (!arguments.has("--key-file")) {
    print_note("an unsealed message holds exact totals: seal it with --key-file, or encrypt it");
  }
  std::cerr << operator_text(run.counts);
  return ExitStatus::kFine;
}

}  // namespace

Command leaf_command() {
  return {
      .name = "leaf",
      .summary = "Run one leaf of a GROUP BY SUM, and write its padded messages",
      .example =
          "sidehush leaf examples/app_usage.csv --output leaf0.msg --leaf 0 --leaves 2 --user user "
          "--by app,platform --sum minutes:0:120 --max-groups 2 --epsilon 2 --delta 1e-4",
      .options = with_query_options(
          {data_option(),
           {"--output", "FILE", "The message's file; with --parts, FILE.0, FILE.1 and so on",
            Arity::kOne, true},
           {.name = "--leaf", .value = "I", .help = "Which leaf this is, from 0", .fallback = "0"},
           {"--all-clients", "",
            "Take every client in DATA, whatever its id. You vouch that no other leaf has it",
            Arity::kNone},
           key_file_option(),
           {"--bare", "",
            "Write TensorFlow Federated's frame with no envelope, which no root takes",
            Arity::kNone},
           json_option(),
           threads_option()}),
      .run = run_leaf};
}

}  // namespace sidehush::cli
