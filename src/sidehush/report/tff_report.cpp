#include <sidehush/io/detail/bytes.hpp>
#include <sidehush/report/tff_report.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <cmath>
#include <type_traits>

namespace sidehush {
namespace {

using CaseJson = nlohmann::ordered_json;
using detail::TffConfig;

/// Pure ASCII, so that no key can steer a terminal.
std::string json_line(const CaseJson& value) { return value.dump(-1, ' ', true) + "\n"; }

CaseJson number_json(ValueType type, std::uint64_t bits) {
  return detail::with_number_type(type, [&]<typename Number>(Number) -> CaseJson {
    const auto number = detail::from_bits<Number>(bits);
    if constexpr (std::is_floating_point_v<Number>) {
      if (std::isnan(number)) return "nan";
      if (std::isinf(number)) return number > 0 ? "inf" : "-inf";
    }
    return number;
  });
}

CaseJson key_json(ValueType type, const std::string& key) {
  if (type != ValueType::kString) return number_json(type, detail::key_to_bits(key));
  const CaseJson text = key;
  const auto dump = [&](auto on_error) { return text.dump(-1, ' ', false, on_error); };
  using OnError = CaseJson::error_handler_t;
  const bool is_utf8 = dump(OnError::ignore) == dump(OnError::replace);
  return is_utf8 ? text : CaseJson{{"hex", detail::to_hex(key)}};
}

/// A row as a case file holds it. `type` picks the input or the output type of each sum.
CaseJson row_json(const TffConfig& config, const std::vector<std::string>& keys,
                  const std::vector<std::uint64_t>& values, ValueType detail::TffSum::* type) {
  CaseJson row = CaseJson::array();
  for (std::size_t key = 0; key < keys.size(); ++key) {
    row.push_back(key_json(config.keys[key], keys[key]));
  }
  for (std::size_t sum = 0; sum < values.size(); ++sum) {
    row.push_back(number_json(config.sums[sum].*type, values[sum]));
  }
  return row;
}

CaseJson group_json(const TffConfig& config, const StateGroup& group) {
  CaseJson row = row_json(config, group.keys, group.totals, &detail::TffSum::output);
  if (config.min_contributors > 0) row.push_back(group.counter);
  return row;
}

std::string state_text(const TffConfig& config, const State& state) {
  std::string text =
      fmt::format("inputs           {}\ngroups           {}\n", state.inputs, state.groups.size());
  for (const StateGroup& group : state.groups) text += "  " + json_line(group_json(config, group));
  return text;
}

CaseJson lone_client_json(const TffConfig& config, const detail::TffContribution& client) {
  CaseJson rows = CaseJson::array();
  for (const detail::TffRow& row : client) {
    rows.push_back(row_json(config, row.keys, row.values, &detail::TffSum::input));
  }
  return CaseJson::array({rows});
}

CaseJson config_json(const TffConfig& config) {
  CaseJson json{{"key_types", CaseJson::array()},
                {"sums", CaseJson::array()},
                {"epsilon", config.epsilon},
                {"delta", config.delta},
                {"max_groups_contributed", config.max_groups},
                {"max_string_length", config.max_string_length}};
  for (const ValueType key : config.keys) json["key_types"].push_back(type_name(key));
  for (const detail::TffSum& sum : config.sums) {
    json["sums"].push_back({{"input_type", type_name(sum.input)},
                            {"output_type", type_name(sum.output)},
                            {"linf", sum.linf},
                            {"l1", sum.l1},
                            {"l2", sum.l2}});
  }
  if (config.min_contributors > 0) json["min_contributors_to_group"] = config.min_contributors;
  for (std::size_t column = 0; column < config.domain.size(); ++column) {
    CaseJson values = CaseJson::array();
    for (const auto& key : config.domain[column]) {
      values.push_back(key_json(config.keys[column], key));
    }
    json["domain"].push_back(values);
  }
  return json;
}

CaseJson witness_json(const TffConfig& config, const detail::WorstPair& pair) {
  CaseJson json{{"config", config_json(config)},
                {"contributions_a", lone_client_json(config, pair.a)},
                {"contributions_b", lone_client_json(config, pair.b)}};
  if (pair.lengths_a.size() == 1) {
    json["unpadded_length_a"] = pair.lengths_a[0];
    json["unpadded_length_b"] = pair.lengths_b[0];
  } else {
    json["num_partitions"] = pair.lengths_a.size();
    json["partition_lengths_a"] = pair.lengths_a;
    json["partition_lengths_b"] = pair.lengths_b;
  }
  return json;
}

std::string describe_side(const detail::TffContribution& client,
                          std::span<const std::uint64_t> lengths) {
  const std::size_t shown = std::min<std::size_t>(lengths.size(), 8);
  return fmt::format("{} row{}: {}{} bytes", client.size(), client.size() == 1 ? "" : "s",
                     fmt::join(lengths.first(shown), ", "), shown < lengths.size() ? ", ..." : "");
}

}  // namespace

std::string replay_text(const TffConfig& config, const detail::Replay& replay) {
  std::string text = state_text(config, replay.state);
  if (!replay.rejected.empty()) {
    text += fmt::format("refused inputs   {}\n", fmt::join(replay.rejected, ", "));
  }
  text += fmt::format("unpadded length  {}\nunpadded state   {}\n", replay.unpadded.size(),
                      detail::to_hex(replay.unpadded));
  for (std::size_t part = 0; part < replay.parts.size(); ++part) {
    text += fmt::format("part {:<11} {}\n", part, detail::to_hex(replay.parts[part]));
  }
  if (!replay.deterministic) text += "TFF's bytes for this case can vary from run to run.\n";
  return text;
}

std::string replay_json(const detail::Replay& replay) {
  CaseJson json{{"unpadded_hex", detail::to_hex(replay.unpadded)},
                {"unpadded_length", replay.unpadded.size()},
                {"rejected_contributions", replay.rejected},
                {"deterministic", replay.deterministic}};
  for (const std::string& part : replay.parts) {
    json["partition_unpadded_hex"].push_back(detail::to_hex(part));
  }
  return json_line(json);
}

std::string inspection_text(const TffConfig& config, const detail::Inspection& inspection) {
  const auto& padding = inspection.padding_length;
  return fmt::format("message length   {}\nunpadded length  {}\npadding length   {}\n{}",
                     inspection.message_length, inspection.unpadded_length,
                     padding ? std::to_string(*padding) : "none, no trailer",
                     state_text(config, inspection.state));
}

std::string inspection_json(const TffConfig& config, const detail::Inspection& inspection) {
  CaseJson rows = CaseJson::array();
  for (const StateGroup& group : inspection.state.groups) rows.push_back(group_json(config, group));
  const auto& padding = inspection.padding_length;
  return json_line({{"message_length", inspection.message_length},
                    {"unpadded_length", inspection.unpadded_length},
                    {"padding_length", padding ? CaseJson(*padding) : CaseJson()},
                    {"inputs", inspection.state.inputs},
                    {"groups", inspection.state.groups.size()},
                    {"rows", std::move(rows)}});
}

std::string sensitivity_text(const detail::SensitivityCheck& check) {
  const detail::WorstPair& pair = check.witness;
  std::string text = fmt::format(
      "TFF's figure  {}\nsound bound   {}\nattained      {}, by a lone client with\n"
      "                {}, against\n                {}\n{}\n",
      check.tff, check.sound, pair.gap, describe_side(pair.a, pair.lengths_a),
      describe_side(pair.b, pair.lengths_b),
      pair.gap > check.tff ? "TFF's figure is too low: this pair exceeds it."
                           : "This pair does not exceed TFF's figure.");
  if (check.sound_with_refusals) {
    text += fmt::format("Where a refused input goes uncounted, as in TFF, the sound bound is {}.\n",
                        *check.sound_with_refusals);
  }
  return text;
}

std::string sensitivity_json(const TffConfig& config, const detail::SensitivityCheck& check) {
  const auto& with_refusals = check.sound_with_refusals;
  return json_line({{"sound", check.sound},
                    {"sound_with_refusals", with_refusals ? CaseJson(*with_refusals) : CaseJson()},
                    {"tff", check.tff},
                    {"attained", check.witness.gap},
                    {"witness", witness_json(config, check.witness)}});
}

}  // namespace sidehush
