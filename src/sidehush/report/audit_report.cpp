#include <sidehush/report/audit_report.hpp>

#include <sidehush/io/text.hpp>
#include <sidehush/report/rounding.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>

namespace sidehush {
namespace {

constexpr std::size_t kMostLabelCharacters = 60;
constexpr std::size_t kMostEventCharacters = 2000;

double share_of(const EventFrequency& side) {
  return side.rows == 0 ? 0 : static_cast<double>(side.hits) / static_cast<double>(side.rows);
}

std::string frequency_line(const EventFrequency& side, const std::string& limit) {
  return fmt::format("  input '{}': {} of {} test rows ({:.4g}%), so its probability is {}\n",
                     printable(side.input, kMostLabelCharacters), side.hits, side.rows,
                     100 * share_of(side), limit);
}

std::string witness_text(const AuditResult& result) {
  if (!result.witness) {
    return "The search found no event that one input gave more often than the other.\n";
  }
  const Witness& witness = *result.witness;
  return fmt::format(
      "{}: {}\n{}{}", result.violation ? "Event" : "Most telling event",
      printable(witness.event, kMostEventCharacters),
      frequency_line(witness.likelier,
                     "at least " + format_rounded_down(witness.likelier.limit, 4)),
      frequency_line(witness.rarer, "at most " + format_rounded_up(witness.rarer.limit, 4)));
}

std::string scope_text(const AuditResult& result) {
  std::uint64_t rows = 0;
  for (const AuditedInput& input : result.inputs) {
    rows += std::min(input.rows, UINT64_MAX - rows);
  }
  return fmt::format(
      "Compared {} {} of inputs, both ways, on {} rows. Events were chosen on some rows and "
      "counted on the others.\n",
      result.pairs.size(), result.pairs.size() == 1 ? "pair" : "pairs", rows);
}

nlohmann::ordered_json frequency_json(const EventFrequency& side, const char* limit) {
  return {{"input", side.input},
          {"hits", side.hits},
          {"rows", side.rows},
          {"frequency", share_of(side)},
          {limit, side.limit}};
}

nlohmann::ordered_json witness_json(const std::optional<Witness>& witness) {
  if (!witness) {
    return nullptr;
  }
  return {{"event", witness->event},
          {"likelier", frequency_json(witness->likelier, "probability_at_least")},
          {"rarer", frequency_json(witness->rarer, "probability_at_most")}};
}

}  // namespace

std::string bound_text(const AuditResult& result) {
  const double margin = std::abs(result.epsilon_lower_bound / result.claimed_epsilon - 1);
  const int digits = margin > 0.01 ? 4 : 2 - static_cast<int>(std::log10(margin + 1e-12) - 1);
  return format_rounded_down(result.epsilon_lower_bound, digits);
}

std::string audit_verdict(const AuditResult& result) {
  const std::string claim =
      fmt::format("ε = {}, δ = {}", result.claimed_epsilon, result.claimed_delta);
  const std::string confidence = fmt::format("{:.14g}% confidence", 100 * result.confidence);
  if (result.violation) {
    return fmt::format("Violation of the claim {}: with {}, ε is at least {}.", claim, confidence,
                       bound_text(result));
  }
  if (result.epsilon_lower_bound == 0) {
    return fmt::format("No violation found of the claim {}: with {}, no loss above 0 is shown.",
                       claim, confidence);
  }
  return fmt::format(
      "No violation found of the claim {}: with {}, the rows show only that ε is at least {}.",
      claim, confidence, bound_text(result));
}

std::string blind_spot_sentence(const AuditResult& result) {
  const BlindSpot& blind = result.blind_spot;
  if (blind.probability >= 1) {
    return "These rows are too few to test this claim: they could have missed any violation, even "
           "outputs that always give the input away.";
  }
  const std::string loss = std::isinf(blind.epsilon)
                               ? "any loss"
                               : "a loss of up to ε = " + format_rounded_up(blind.epsilon, 3);
  return fmt::format(
      "This is no proof. This many rows could have missed {} on an event that happens half the "
      "time, "
      "more on rarer events, and an outcome that gives the input away with probability up to {}.",
      loss, format_rounded_up(blind.probability, 2));
}

std::string audit_text(const AuditResult& result) {
  return fmt::format("{}\n{}{}{}", audit_verdict(result), witness_text(result), scope_text(result),
                     result.violation ? "" : blind_spot_sentence(result) + "\n");
}

nlohmann::ordered_json audit_json(const AuditResult& result) {
  using Json = nlohmann::ordered_json;
  Json pairs = Json::array();
  for (const InputPair& pair : result.pairs) {
    pairs.push_back(Json::array({pair.first, pair.second}));
  }
  Json rows = Json::object();
  for (const AuditedInput& input : result.inputs) {
    rows[input.label] = input.rows;
  }
  Json curve = Json::array();
  for (const CurvePoint& point : result.curve) {
    curve.push_back({{"delta", point.delta}, {"epsilon_lower_bound", point.epsilon}});
  }
  const BlindSpot& blind = result.blind_spot;
  return {{"verdict", result.violation ? "violation" : "no_violation_found"},
          {"epsilon_lower_bound", result.epsilon_lower_bound},
          {"claimed_epsilon", result.claimed_epsilon},
          {"claimed_delta", result.claimed_delta},
          {"confidence", result.confidence},
          {"witness", witness_json(result.witness)},
          {"could_have_missed",
           {{"epsilon", std::isinf(blind.epsilon) ? Json() : Json(blind.epsilon)},
            {"probability", blind.probability}}},
          {"pairs", pairs},
          {"rows", rows},
          {"seed", result.seed},
          {"curve", curve}};
}

}  // namespace sidehush
