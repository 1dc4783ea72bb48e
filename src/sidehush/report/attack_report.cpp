#include <sidehush/report/attack_report.hpp>

#include <sidehush/accounting/rational.hpp>
#include <sidehush/audit/detail/limits.hpp>
#include <sidehush/report/rounding.hpp>

#include <fmt/format.h>

#include <string_view>
#include <utility>
#include <vector>

namespace sidehush {
namespace {

struct AttackLine {
  std::string_view json_key;
  std::string_view label;
  const AttackTrials& trials;
};

std::vector<AttackLine> attack_lines(SideChannel channel, const AttackResult& result) {
  if (channel == SideChannel::kMemory) {
    return {{"undefended", "std::unordered_map", result.undefended},
            {"defended", "private map", result.defended}};
  }
  return {{"undefended", "unpadded", result.undefended},
          {"defended", "padded", result.defended},
          {"defended_worst_pair", "padded, worst pair", result.defended_worst_pair}};
}

std::vector<std::int64_t> observed_with(const AttackTrials& trials, bool secret) {
  std::vector<std::int64_t> values;
  for (const AttackTrial& trial : trials) {
    if (trial.secret == secret) values.push_back(trial.observed);
  }
  return values;
}

/// Where the expected accuracy lies, with 99% confidence.
std::pair<double, double> accuracy_interval(const AttackTrials& trials) {
  constexpr double kRiskOnEachSide = 0.005;
  const std::uint64_t right = right_guesses(trials);
  return {detail::lower_limit(right, trials.size(), kRiskOnEachSide),
          detail::upper_limit(right, trials.size(), kRiskOnEachSide)};
}

}  // namespace

std::string attack_text(SideChannel channel, const Budget& budget, const AttackResult& result) {
  std::string text =
      fmt::format("Guessing one client's key from {}. Share of right guesses:\n",
                  channel == SideChannel::kMemory ? "the page-fault count" : "the message length");
  for (const AttackLine& line : attack_lines(channel, result)) {
    const auto [low, high] = accuracy_interval(line.trials);
    text += fmt::format("  {:20} {:.3f} in {} trials (99% interval {} to {})\n", line.label,
                        accuracy(line.trials), line.trials.size(), format_rounded_down(low, 3),
                        format_rounded_up(high, 3));
  }
  return text +
         fmt::format("A coin gets 0.5. With ε = {} and δ = {}, no attack can expect over {}.\n",
                     format_rational(budget.epsilon()), format_rational(budget.delta()),
                     format_rounded_up(accuracy_bound(budget), 3));
}

std::string attack_json(SideChannel channel, const Budget& budget, const AttackResult& result) {
  std::string text = "{";
  for (const AttackLine& line : attack_lines(channel, result)) {
    const auto [low, high] = accuracy_interval(line.trials);
    text += fmt::format(R"("{}": {{"accuracy": {}, "trials": {}, "interval": [{}, {}])",
                        line.json_key, accuracy(line.trials), line.trials.size(), low, high);
    if (channel == SideChannel::kMemory) {
      text += fmt::format(R"(, "page_faults": {{"repeated_key": [{}], "new_key": [{}]}})",
                          fmt::join(observed_with(line.trials, false), ", "),
                          fmt::join(observed_with(line.trials, true), ", "));
    }
    text += "}, ";
  }
  return text + fmt::format("\"bound\": {}}}\n", accuracy_bound(budget));
}

}  // namespace sidehush
