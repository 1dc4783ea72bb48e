#include <sidehush/accounting/rational.hpp>
#include <sidehush/aggregation/fixed_point.hpp>
#include <sidehush/io/csv_writer.hpp>
#include <sidehush/io/text.hpp>
#include <sidehush/report/query_report.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <ostream>
#include <utility>

namespace sidehush {
namespace {

std::string compact_json(const nlohmann::ordered_json& value) {
  return value.dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

/// The keys, each through `show_key`, then the values as numerals.
template <typename ShowKey>
std::vector<std::string> release_cells(const Query& query, const ReleasedGroup& group,
                                       ShowKey show_key) {
  std::vector<std::string> cells;
  cells.reserve(group.keys.size() + group.values.size());
  for (const std::string& key : group.keys) cells.push_back(show_key(key));
  for (std::size_t column = 0; column < group.values.size(); ++column) {
    const unsigned decimals = column < query.sums.size() ? query.sums[column].decimals : 0;
    cells.push_back(format_fixed_point(group.values[column], decimals));
  }
  return cells;
}

/// Written out here because the JSON library would pass the values through doubles.
void write_release_json(std::ostream& out, const QueryPlan& plan,
                        std::span<const ReleasedGroup> groups) {
  out << R"({"columns":)" << compact_json(plan.columns()) << R"(,"rows":[)";
  const char* separator = "";
  for (const ReleasedGroup& group : groups) {
    const auto cells =
        release_cells(plan.query(), group, [](const auto& key) { return compact_json(key); });
    out << std::exchange(separator, ",") << fmt::format("[{}]", fmt::join(cells, ","));
  }
  out << R"(],"ledger":)" << ledger_json(plan.ledger()) << "}\n";
}

/// Exact if that is short, and otherwise marked as rounded.
std::string brief_number(const mpq_class& value) {
  std::string exact = format_rational(value);
  const bool readable = exact.size() <= 9 && exact.find('/') == std::string::npos;
  return readable ? exact : fmt::format("~{:.4g}", value.get_d());
}

}  // namespace

void write_release(std::ostream& out, const QueryPlan& plan, std::span<const ReleasedGroup> groups,
                   ReleaseFormat format) {
  if (format == ReleaseFormat::kJson) {
    write_release_json(out, plan, groups);
    return;
  }
  const auto show = [format](const std::string& text) {
    return format == ReleaseFormat::kTerminal ? printable(text) : text;
  };
  write_csv_row(out, release_cells(plan.query(), {plan.columns(), {}}, show));
  for (const ReleasedGroup& group : groups) {
    write_csv_row(out, release_cells(plan.query(), group, show));
  }
}

std::string ledger_text(const Ledger& ledger) {
  constexpr std::string_view kRow = "  {:<24} {:>11} {:>11} {:>12} {:>12} {:>11}\n";
  std::string text = "Privacy ledger, for replacing one client:\n" +
                     fmt::format(kRow, "", "ε", "δ", "sensitivity", "noise scale", "shift");
  mpq_class epsilon;
  mpq_class delta;
  for (const LedgerEntry& entry : ledger.entries) {
    text += fmt::format(kRow, printable(entry.name, 21), brief_number(entry.epsilon),
                        brief_number(entry.delta), brief_number(entry.sensitivity),
                        brief_number(entry.scale), entry.shift ? entry.shift->get_str() : "-");
    epsilon += entry.epsilon;
    delta += entry.delta;
  }
  text += fmt::format("  {:<24} {:>11} {:>11}\n", "total", format_rational(epsilon),
                      format_rational(delta));
  return text + (ledger.threshold
                     ? fmt::format("  A group is released if its noisy count is at least {}.\n",
                                   *ledger.threshold)
                     : "  Every group of the domain is released.\n");
}

std::string ledger_json(const Ledger& ledger) {
  using Json = nlohmann::ordered_json;
  Json entries = Json::array();
  for (const LedgerEntry& entry : ledger.entries) {
    entries.push_back({{"name", entry.name},
                       {"epsilon", format_rational(entry.epsilon)},
                       {"delta", format_rational(entry.delta)},
                       {"sensitivity", format_rational(entry.sensitivity)},
                       {"scale", format_rational(entry.scale)},
                       {"shift", entry.shift ? Json(entry.shift->get_si()) : Json()}});
  }
  return compact_json({{"entries", entries},
                       {"threshold", ledger.threshold ? Json(*ledger.threshold) : Json()},
                       {"max_clients", ledger.max_clients}});
}

std::string operator_text(const OperatorCounts& counts) {
  std::string text = fmt::format(
      "For the operator only. These counts are NOT private; do not publish them:\n"
      "  {:>11} rows read\n  {:>11} clients\n",
      counts.rows, counts.clients);
  const auto mention = [&](std::uint64_t count, std::string_view what) {
    if (count > 0) text += fmt::format("  {:>11} {}\n", count, what);
  };
  mention(counts.rows_without_client, "rows skipped: no client id");
  mention(counts.rows_of_other_leaves, "rows skipped: their client belongs to another leaf");
  mention(counts.rows_with_long_key, "rows skipped: a key is over the length limit");
  mention(counts.rows_outside_domain, "rows skipped: their group is not in the domain");
  mention(counts.missing_values, "values missing, which add nothing");
  mention(counts.groups_dropped, "groups dropped from clients who had too many");
  mention(counts.totals_clamped, "totals of a client in a group clamped");
  return text;
}

}  // namespace sidehush
