#include <sidehush/cli/options.hpp>
#include <sidehush/cli/progress.hpp>
#include <sidehush/cli/query_options.hpp>
#include <sidehush/report/query_report.hpp>

#include <iostream>

namespace sidehush::cli {
namespace {

QueryResult aggregate_with_progress(const Arguments& arguments, const QueryPlan& plan) {
  const std::unique_ptr<RandomSource> source = read_source(arguments);
  const ClientRows rows = read_data(arguments, plan, std::nullopt);
  Progress progress("running the leaves");
  return aggregate(rows, *source, read_threads(arguments),
                   [&](double share) { progress.show(share); });
}

ExitStatus run_aggregate(const Arguments& arguments) {
  const QueryPlan plan = read_query_plan(arguments, read_threads(arguments));
  if (arguments.has("--explain")) {
    const Ledger& ledger = plan.ledger();
    std::cout << (arguments.has("--json") ? ledger_json(ledger) + "\n" : ledger_text(ledger));
    return ExitStatus::kFine;
  }
  ResultOutput output(arguments);
  const QueryResult result = aggregate_with_progress(arguments, plan);
  output.write(plan, result.groups);
  std::cerr << operator_text(result.counts);
  return ExitStatus::kFine;
}

}  // namespace

Command aggregate_command() {
  return {.name = "aggregate",
          .summary = "Run a GROUP BY SUM whose result, message lengths and memory are all private",
          .example =
              "sidehush aggregate examples/app_usage.csv --user user --by app,platform "
              "--sum minutes:0:120 --count --max-groups 2 --epsilon 2 --delta 1e-4",
          .options = with_query_options(
              {data_option(),
               {"--explain", "", "Print the ledger and stop, without reading DATA", Arity::kNone},
               result_file_option(),
               json_option(),
               threads_option()}),
          .run = run_aggregate};
}

}  // namespace sidehush::cli
