#include <sidehush/accounting/rational.hpp>
#include <sidehush/aggregation/detail/calibration.hpp>
#include <sidehush/cli/input_options.hpp>
#include <sidehush/cli/options.hpp>
#include <sidehush/cli/progress.hpp>
#include <sidehush/cli/query_options.hpp>
#include <sidehush/io/key_file.hpp>
#include <sidehush/io/query_input.hpp>
#include <sidehush/report/query_report.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <limits>
#include <thread>

namespace sidehush::cli {
namespace {

/// A word such as `price:0:100`: some text, which may hold colons too, and then numbers.
struct NamedNumbers {
  std::string name;
  std::vector<mpq_class> numbers;
};

NamedNumbers split_numbers(const std::string& word, std::size_t count, std::string_view form) {
  NamedNumbers parts{word, std::vector<mpq_class>(count)};
  try {
    while (count-- > 0) {
      const std::size_t colon = parts.name.rfind(':');
      if (colon == std::string::npos) throw std::invalid_argument("a number is missing");
      parts.numbers[count] = parse_rational(parts.name.substr(colon + 1));
      parts.name.resize(colon);
    }
  } catch (const std::invalid_argument& error) {
    throw std::invalid_argument(fmt::format("the form is {}: {}", form, error.what()));
  }
  return parts;
}

std::vector<std::string> read_key_names(const Arguments& arguments) {
  std::vector<std::string> names(1);
  for (const char letter : arguments.text("--by")) {
    if (letter == ',') {
      names.emplace_back();
    } else if (letter != ' ' || !names.back().empty()) {
      names.back() += letter;
    }
  }
  if (std::ranges::count(names, "") > 0) throw std::invalid_argument("--by has an empty name");
  return names;
}

std::vector<SumColumn> read_sums(const Arguments& arguments) {
  const auto decimals = static_cast<unsigned>(read_count(arguments, "--decimals", 0, 18));
  std::vector<SumColumn> sums;
  for (const std::string& word : arguments.all("--sum")) {
    const auto [name, bounds] = split_numbers(word, 2, "--sum COL:LO:HI");
    sums.push_back({.name = name, .low = bounds[0], .high = bounds[1], .decimals = decimals});
  }
  if (arguments.has("--count-rows")) {
    const std::uint64_t most = read_count(arguments, "--count-rows", 1, std::uint64_t{1} << 40U);
    sums.push_back({.name = "rows", .low = 0, .high = most, .decimals = 0, .counts_rows = true});
  }
  for (const std::string& word : arguments.all("--l1")) {
    const NamedNumbers bound = split_numbers(word, 1, "--l1 COL:BOUND");
    const auto sum = std::ranges::find(sums, bound.name, &SumColumn::name);
    if (sum == sums.end()) {
      throw std::invalid_argument(fmt::format("--l1 names '{}', which no --sum does", bound.name));
    }
    sum->l1 = bound.numbers[0];
  }
  return sums;
}

BudgetSplit read_split(const Arguments& arguments) {
  constexpr std::string_view kForm = "--split RELEASE:LENGTHS:MEMORY";
  const auto [rest, weights] = split_numbers(":" + arguments.text("--split"), 3, kForm);
  if (!rest.empty()) throw std::invalid_argument(fmt::format("the form is {}", kForm));
  return {weights[0], weights[1], weights[2]};
}

std::uint32_t read_small_count(const Arguments& arguments, std::string_view name) {
  return static_cast<std::uint32_t>(
      read_count(arguments, name, 1, std::numeric_limits<std::uint32_t>::max()));
}

void note_large_reserve(const QueryPlan& plan) {
  const std::size_t mebibytes = plan.calibration().table.initial_bytes() >> 20U;
  if (mebibytes < 256) return;
  print_note(
      fmt::format("each leaf reserves {} MiB to hide its use of memory; a lower "
                  "--max-key-bytes or --max-groups needs less",
                  mebibytes));
}

}  // namespace

std::vector<Option> with_query_options(std::vector<Option> own) {
  const std::vector<Option> shared{
      {"--user", "COL", "The column of the clients' ids. A root ignores it"},
      {"--by", "COL[,COL...]", "The columns to group by", Arity::kOne, true},
      {"--sum", "COL:LO:HI", "Sum COL, with a client's total in a group clamped to [LO, HI]",
       Arity::kRepeated},
      {"--l1", "COL:BOUND", "Also bound a client's totals of COL, added over its groups",
       Arity::kRepeated},
      {"--count", "", "Count the clients in each group", Arity::kNone},
      {"--count-rows", "MAX", "Count the rows in each group, at most MAX from each client"},
      {"--max-groups", "K", "The most groups that a client adds to", Arity::kOne, true},
      epsilon_option(),
      delta_option(),
      {.name = "--split",
       .value = "R:L:M",
       .help = "The budget's weights for the release, the lengths and the memory",
       .fallback = "8:1:1"},
      {"--domain", "KEYS.csv", "Release exactly these groups. The header names the key columns"},
      {.name = "--decimals", .value = "N", .help = "Round values to N decimals", .fallback = "2"},
      {.name = "--max-key-bytes",
       .value = "M",
       .help = "Skip rows with a longer key. A tight limit saves padding and memory",
       .fallback = "256"},
      {"--leaves", "N", "The number of leaves: by default 1, and for aggregate one a thread"},
      {.name = "--parts", .value = "N", .help = "The number of roots", .fallback = "1"},
      {"--job", "NAME", "Names this run, so that a root refuses the messages of another"},
      encoding_option(),
      decimal_mark_option(),
      seed_option()};
  own.insert(own.end(), shared.begin(), shared.end());
  return own;
}

Option data_option() {
  return {"DATA", "DATA.csv", "A table with a header; - for standard input", Arity::kOne, true};
}

Option threads_option() { return {"--threads", "N", "How many threads; by default one a core"}; }

Option key_file_option() {
  return {"--key-file", "FILE", "The key that seals the messages, from sidehush keygen"};
}

Option result_file_option() {
  return {"--output", "FILE", "Write the result there, not to stdout"};
}

QueryPlan read_query_plan(const Arguments& arguments, std::uint32_t usual_leaves) {
  Query query{
      .keys = read_key_names(arguments),
      .sums = read_sums(arguments),
      .count = arguments.has("--count"),
      .max_groups = read_count(arguments, "--max-groups", 1, std::uint64_t{1} << 30U),
      .max_key_bytes = read_count(arguments, "--max-key-bytes", 1, kMaxLineBytes),
      .split = read_split(arguments),
      .leaves = arguments.has("--leaves") ? read_small_count(arguments, "--leaves") : usual_leaves,
      .parts = read_small_count(arguments, "--parts"),
      .job = arguments.has("--job") ? arguments.text("--job") : ""};
  const Budget budget = read_budget(arguments);
  if (arguments.has("--domain")) {
    TableReader table(arguments.text("--domain"), read_table_options(arguments, query.keys));
    query.domain = read_domain(table, query.keys);
  }
  if (arguments.has("--seed")) {
    print_note(
        "--seed makes the noise known, so this run is NOT private, whatever its ledger says");
  }
  return {std::move(query), budget};
}

unsigned read_threads(const Arguments& arguments) {
  if (!arguments.has("--threads")) return std::max(std::thread::hardware_concurrency(), 1U);
  return static_cast<unsigned>(read_count(arguments, "--threads", 1, 1024));
}

std::optional<SealingKey> read_sealing_key(const Arguments& arguments) {
  if (!arguments.has("--key-file")) return std::nullopt;
  return read_key_file(arguments.text("--key-file"));
}

ClientRows read_data(const Arguments& arguments, const QueryPlan& plan,
                     std::optional<std::uint32_t> only_leaf) {
  note_large_reserve(plan);
  std::vector<std::string> columns = plan.query().keys;
  columns.push_back(arguments.text("--user"));
  for (const SumColumn& sum : plan.query().sums) {
    if (!sum.counts_rows) columns.push_back(sum.name);
  }
  TableReader table(arguments.text("DATA"), read_table_options(arguments, std::move(columns)));
  Progress progress("reading");
  const auto show = [&](double share) { progress.show(share); };
  return read_client_rows(table, plan,
                          {arguments.text("--user"), only_leaf, read_threads(arguments), show});
}

ResultOutput::ResultOutput(const Arguments& arguments) : json_(arguments.has("--json")) {
  if (arguments.has("--output")) file_.emplace(arguments.text("--output"));
}

void ResultOutput::write(const QueryPlan& plan, std::span<const ReleasedGroup> groups) {
  const bool on_terminal = !file_ && isatty(STDOUT_FILENO) != 0;
  const ReleaseFormat table = on_terminal ? ReleaseFormat::kTerminal : ReleaseFormat::kCsv;
  write_release(file_ ? file_->stream() : std::cout, plan, groups,
                json_ ? ReleaseFormat::kJson : table);
  if (file_) file_->commit();
  std::cerr << ledger_text(plan.ledger());
}

}  // namespace sidehush::cli
