#pragma once

#include <sidehush/aggregation/aggregate.hpp>

#include <iosfwd>
#include <span>
#include <string>

namespace sidehush {

enum class ReleaseFormat {
  kCsv,
  kTerminal,  ///< CSV in which control characters are escaped.
  kJson,      ///< With the ledger.
};

void write_release(std::ostream& out, const QueryPlan& plan, std::span<const ReleasedGroup> groups,
                   ReleaseFormat format);

/// Spec: QUERY-LEDGER
[[nodiscard]] std::string ledger_text(const Ledger& ledger);
[[nodiscard]] std::string ledger_json(const Ledger& ledger);

/// The counts, under a heading that says that they are not private.
[[nodiscard]] std::string operator_text(const OperatorCounts& counts);

}  // namespace sidehush
