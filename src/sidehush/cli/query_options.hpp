#pragma once

// What `aggregate`, `leaf` and `root` share.

#include <sidehush/aggregation/aggregate.hpp>
#include <sidehush/cli/command.hpp>
#include <sidehush/io/output_file.hpp>

#include <optional>
#include <span>

namespace sidehush::cli {

/// `own`, then the options that describe a query. Leaves and roots need the same values.
[[nodiscard]] std::vector<Option> with_query_options(std::vector<Option> own);

[[nodiscard]] Option data_option();
[[nodiscard]] Option threads_option();
[[nodiscard]] Option key_file_option();
[[nodiscard]] Option result_file_option();

/// `usual_leaves` is their number when `--leaves` is left out.
[[nodiscard]] QueryPlan read_query_plan(const Arguments& arguments, std::uint32_t usual_leaves = 1);

[[nodiscard]] unsigned read_threads(const Arguments& arguments);
[[nodiscard]] std::optional<SealingKey> read_sealing_key(const Arguments& arguments);

/// Reads `data_option`.
[[nodiscard]] ClientRows read_data(const Arguments& arguments, const QueryPlan& plan,
                                   std::optional<std::uint32_t> only_leaf);

/// Where a result goes. Make it before any noise is drawn, so that a bad path wastes no budget.
class ResultOutput {
 public:
  explicit ResultOutput(const Arguments& arguments);

  /// Also prints the ledger on standard error.
  void write(const QueryPlan& plan, std::span<const ReleasedGroup> groups);

 private:
  bool json_;
  std::optional<OutputFile> file_;
};

}  // namespace sidehush::cli
