#include <sidehush/report/conform_report.hpp>

#include <sidehush/io/text.hpp>
#include <sidehush/report/rounding.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace sidehush {
namespace {

std::string deviation_line(const Deviation& deviation) {
  const std::string rows = deviation.input ? "rows of " + printable(*deviation.input) : "rows";
  return fmt::format("  {}: {} {}, where the law expects {} ({})\n", deviation.event,
                     deviation.observed, rows, expected_text(deviation),
                     p_value_text(deviation.p_value));
}

}  // namespace

std::string p_value_text(double p_value) {
  return p_value < 1e-290 ? "p < 1e-290" : "p = " + format_rounded_up(p_value, 2);
}

std::string expected_text(const Deviation& deviation) {
  return deviation.expected < 100 ? fmt::format("{:.3g}", deviation.expected)
                                  : fmt::format("{:.0f}", deviation.expected);
}

std::string conform_verdict(const ConformResult& result, const std::string& law) {
  return (result.conforms ? "Conforms: no deviation found from " : "Deviates from ") + law + '.';
}

std::string conform_text(const ConformResult& result, const std::string& law) {
  std::string text =
      fmt::format("{}\n{} rows, {}, tested at α = {}.\n", conform_verdict(result, law), result.rows,
                  p_value_text(result.p_value), result.alpha);
  if (result.conforms)
    return text + "A deviation too small for this many rows would pass as well.\n";
  text += "Where the values, less their base, leave the law:\n";
  for (const Deviation& deviation : result.deviations) text += deviation_line(deviation);
  return text;
}

std::string conform_json(const ConformResult& result, const std::string& law) {
  using Json = nlohmann::ordered_json;
  Json deviations = Json::array();
  for (const Deviation& deviation : result.deviations) {
    deviations.push_back({{"event", deviation.event},
                          {"input", deviation.input ? Json(*deviation.input) : Json()},
                          {"observed", deviation.observed},
                          {"expected", deviation.expected},
                          {"p_value", deviation.p_value}});
  }
  const Json report{{"verdict", result.conforms ? "conforms" : "deviates"},
                    {"p_value", result.p_value},
                    {"alpha", result.alpha},
                    {"rows", result.rows},
                    {"law", law},
                    {"deviations", deviations}};
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace sidehush
