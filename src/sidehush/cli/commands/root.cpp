#include <sidehush/cli/options.hpp>
#include <sidehush/cli/query_options.hpp>
#include <sidehush/io/detail/bytes.hpp>

namespace sidehush::cli {
namespace {

ExitStatus run_root(const Arguments& arguments) {
  const QueryPlan plan = read_query_plan(arguments);
  const auto part =
      static_cast<std::uint32_t>(read_count(arguments, "--part", 0, plan.query().parts - 1));
  ResultOutput output(arguments);
  Root root(plan, part, read_sealing_key(arguments));
  for (const std::string& path : arguments.all("MESSAGE")) {
    detail::with_message(path, [&](std::string message) { root.add(std::move(message)); });
  }
  output.write(plan, root.release(*read_source(arguments)));
  return ExitStatus::kFine;
}

}  // namespace

Command root_command() {
  return {
      .name = "root",
      .summary = "Merge the leaves' messages, and release the result of a GROUP BY SUM",
      .example =
          "sidehush root leaf0.msg leaf1.msg --leaves 2 --by app,platform "
          "--sum minutes:0:120 --max-groups 2 --epsilon 2 --delta 1e-4",
      .options = with_query_options(
          {{"MESSAGE", "MESSAGE", "One file from each leaf", Arity::kRepeated, true},
           {.name = "--part", .value = "I", .help = "Which root this is, from 0", .fallback = "0"},
           key_file_option(),
           result_file_option(),
           json_option()}),
      .run = run_root};
}

}  // namespace sidehush::cli
