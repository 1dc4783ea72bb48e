#include <sidehush/report/zoo_report.hpp>

#include <sidehush/accounting/rational.hpp>
#include <sidehush/report/audit_report.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <array>

namespace sidehush {
namespace {

constexpr const char* kZooRowFormat = "{:<28}{:<9}{:<10}{:<8}{:<12}{:<20}{:>7}\n";

const char* zoo_truth(bool broken) { return broken ? "broken" : "correct"; }

}  // namespace

std::string zoo_list_text(const std::vector<Specimen>& specimens) {
  std::string text;
  for (const Specimen& specimen : specimens) {
    text +=
        fmt::format("{:<29}{:<9}{}\n", specimen.name, zoo_truth(specimen.broken), specimen.summary);
  }
  return text;
}

std::string zoo_list_json(const std::vector<Specimen>& specimens) {
  auto list = nlohmann::ordered_json::array();
  for (const Specimen& specimen : specimens) {
    list.push_back({{"name", specimen.name},
                    {"broken", specimen.broken},
                    {"summary", specimen.summary},
                    {"samples", specimen.samples}});
  }
  return list.dump(2) + "\n";
}

std::string zoo_heading() {
  return fmt::format(kZooRowFormat, "mechanism", "truth", "claims ε", "δ", "ε at least", "verdict",
                     "seconds");
}

std::string zoo_row(const ZooResult& result) {
  const char* otherwise = result.deviates() ? "deviates from law" : "none found";
  return fmt::format(kZooRowFormat, result.name, zoo_truth(result.broken),
                     result.audit.claimed_epsilon, result.audit.claimed_delta,
                     bound_text(result.audit), result.audit.violation ? "violation" : otherwise,
                     fmt::format("{:.1f}", result.seconds));
}

std::string zoo_summary(const std::vector<ZooResult>& results, double confidence) {
  std::array<int, 2> all{};
  std::array<int, 2> flagged{};
  for (const ZooResult& result : results) {
    ++all.at(result.broken ? 1 : 0);
    flagged.at(result.broken ? 1 : 0) += result.flagged() ? 1 : 0;
  }
  return fmt::format(
      "Flagged {} of {} broken and {} of {} correct mechanisms. Each row holds with {:.14g}% "
      "confidence.\n",
      flagged[1], all[1], flagged[0], all[0], 100 * confidence);
}

std::string zoo_json(const std::vector<ZooResult>& results) {
  auto list = nlohmann::ordered_json::array();
  for (const ZooResult& result : results) {
    const nlohmann::ordered_json audit = audit_json(result.audit);
    nlohmann::ordered_json row{{"name", result.name}, {"broken", result.broken}};
    for (const char* key : {"claimed_epsilon", "claimed_delta", "verdict", "epsilon_lower_bound",
                            "confidence", "witness"}) {
      row[key] = audit.at(key);
    }
    if (result.deviates() && !result.audit.violation) {
      row["verdict"] = "deviates";
    }
    if (result.conformance) {
      row["p_value"] = result.conformance->p_value;
    }
    row["samples"] = result.samples;
    row["seed"] = result.audit.seed;
    row["seconds"] = result.seconds;
    list.push_back(std::move(row));
  }
  return list.dump(2) + "\n";
}

}  // namespace sidehush
