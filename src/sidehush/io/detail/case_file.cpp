#include <sidehush/io/detail/bytes.hpp>
#include <sidehush/io/detail/case_file.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

namespace sidehush::detail {
namespace {

/// A JSON value that knows where it is, for errors.
class CaseNode {
 public:
  CaseNode(const nlohmann::json& value, std::string place)
      : value_(&value), place_(std::move(place)) {}

  [[noreturn]] void reject(std::string_view complaint) const {
    throw std::invalid_argument(
        fmt::format("{} {}", place_.empty() ? "the case" : place_, complaint));
  }

  [[nodiscard]] std::optional<CaseNode> find(const std::string& key) const {
    if (!value_->is_object()) reject("must be an object");
    const auto found = value_->find(key);
    if (found == value_->end() || found->is_null()) return std::nullopt;
    return CaseNode(*found, place_.empty() ? key : place_ + "." + key);
  }

  [[nodiscard]] CaseNode operator[](const std::string& key) const {
    std::optional<CaseNode> found = find(key);
    if (!found) reject(fmt::format("has no \"{}\"", key));
    return std::move(*found);
  }

  /// Refuses other keys, as a misspelt setting would otherwise change the answer in silence.
  void allow_only(std::initializer_list<std::string_view> keys) const {
    if (!value_->is_object()) reject("must be an object");
    for (const auto& item : value_->items()) {
      if (std::ranges::find(keys, item.key()) == keys.end()) {
        reject(fmt::format("has the unknown setting \"{}\"", printable(item.key(), 40)));
      }
    }
  }

  [[nodiscard]] std::vector<CaseNode> items() const {
    if (!value_->is_array()) reject("must be a list");
    std::vector<CaseNode> items;
    items.reserve(value_->size());
    for (const auto& item : *value_) {
      items.emplace_back(item, fmt::format("{}[{}]", place_, items.size()));
    }
    return items;
  }

  [[nodiscard]] std::string bytes() const {
    if (value_->is_string()) return value_->get<std::string>();
    if (value_->is_object() && (*this)["hex"].value_->is_string()) {
      if (auto decoded = from_hex((*this)["hex"].bytes())) return *decoded;
    }
    reject(R"(must be a string, or bytes such as {"hex": "ff00"})");
  }

  [[nodiscard]] double real() const {
    if (!value_->is_number()) reject("must be a number");
    return value_->get<double>();
  }

  template <typename Integer>
  [[nodiscard]] Integer integer(Integer least = std::numeric_limits<Integer>::min(),
                                Integer most = std::numeric_limits<Integer>::max()) const {
    const auto in_range = [&](auto number) {
      return std::cmp_less_equal(least, number) && std::cmp_less_equal(number, most);
    };
    if (value_->is_number_unsigned()) {
      if (in_range(value_->get<std::uint64_t>())) return value_->get<Integer>();
    } else if (is_exact_integer() && in_range(value_->get<std::int64_t>())) {
      return value_->get<Integer>();
    }
    reject(fmt::format("must be a whole number from {} to {}", least, most));
  }

  [[nodiscard]] std::uint64_t bits(ValueType type) const {
    return with_number_type(type, [&]<typename Number>(Number) {
      if constexpr (std::is_integral_v<Number>) {
        return to_bits(integer<Number>());
      } else {
        return to_bits(static_cast<Number>(any_real()));
      }
    });
  }

  [[nodiscard]] std::string key(ValueType type) const {
    return type == ValueType::kString ? bytes() : key_from_bits(type, bits(type));
  }

 private:
  [[nodiscard]] bool is_exact_integer() const {
    if (!value_->is_number_float()) return value_->is_number_integer();
    return std::abs(real()) < 0x1p53 && real() == std::trunc(real());
  }

  /// JSON has no numbers for these three, so they are written as strings.
  [[nodiscard]] double any_real() const {
    const std::string text = value_->is_string() ? bytes() : "";
    if (text == "nan") return std::numeric_limits<double>::quiet_NaN();
    if (text == "inf") return std::numeric_limits<double>::infinity();
    if (text == "-inf") return -std::numeric_limits<double>::infinity();
    return real();
  }

  const nlohmann::json* value_;
  std::string place_;
};

TffSum read_tff_sum(const CaseNode& node) {
  node.allow_only({"input_type", "output_type", "linf", "l1", "l2"});
  const auto bound = [&](const std::string& name) {
    return node.find(name) ? node[name].real() : -1;
  };
  return {parse_value_type(node["input_type"].bytes()),
          parse_value_type(node["output_type"].bytes()), bound("linf"), bound("l1"), bound("l2")};
}

void read_tff_domain(const CaseNode& node, TffConfig& config) {
  const std::vector<CaseNode> columns = node.items();
  if (columns.size() != config.keys.size()) node.reject("needs one list of values for each key");
  for (std::size_t column = 0; column < columns.size(); ++column) {
    auto& values = config.domain.emplace_back();
    for (const CaseNode& key : columns[column].items()) {
      values.push_back(key.key(config.keys[column]));
    }
  }
}

TffConfig read_tff_config(const CaseNode& node) {
  node.allow_only({"key_types", "sums", "epsilon", "delta", "max_groups_contributed",
                   "min_contributors_to_group", "domain", "max_string_length"});
  TffConfig config;
  for (const CaseNode& type : node["key_types"].items()) {
    config.keys.push_back(parse_value_type(type.bytes()));
  }
  for (const CaseNode& sum : node["sums"].items()) config.sums.push_back(read_tff_sum(sum));
  config.epsilon = node["epsilon"].real();
  config.delta = node["delta"].real();
  config.max_groups = node["max_groups_contributed"].integer<std::uint32_t>(1);
  if (const auto least = node.find("min_contributors_to_group")) {
    config.min_contributors = least->integer<std::uint32_t>(1);
  }
  if (const auto limit = node.find("max_string_length")) {
    config.max_string_length = limit->integer<std::uint32_t>(1);
  }
  if (const auto domain = node.find("domain")) read_tff_domain(*domain, config);
  (void)tff_schema(config);
  return config;
}

TffRow read_tff_row(const CaseNode& node, const TffConfig& config) {
  const std::vector<CaseNode> cells = node.items();
  if (cells.size() != config.keys.size() + config.sums.size()) {
    node.reject(fmt::format("must hold {} keys and then {} values, not {} cells",
                            config.keys.size(), config.sums.size(), cells.size()));
  }
  TffRow row;
  auto cell = cells.begin();
  for (const ValueType type : config.keys) row.keys.push_back((cell++)->key(type));
  for (const TffSum& sum : config.sums) row.values.push_back((cell++)->bits(sum.input));
  return row;
}

TffLeaf read_tff_leaf(const CaseNode& node, const TffConfig& config) {
  TffLeaf leaf;
  for (const CaseNode& client : node.items()) {
    TffContribution& rows = leaf.emplace_back();
    for (const CaseNode& row : client.items()) rows.push_back(read_tff_row(row, config));
  }
  return leaf;
}

TffCase read_tff_case(const CaseNode& node, const std::string& clients) {
  TffCase input{.config = read_tff_config(node["config"]), .leaves = {}, .parts = {}};
  if (const auto parts = node.find("num_partitions")) {
    input.parts = parts->integer<std::uint64_t>(1, kMaxParts);
  }
  if (clients.empty()) return input;
  if (!node.find(clients) && node.find(clients + "_a")) {
    node.reject("is a pair of inputs: choose one with --side a or --side b");
  }
  input.leaves.push_back(read_tff_leaf(node[clients], input.config));
  if (const auto others = node.find("merge_leaves")) {
    for (const CaseNode& leaf : others->items()) {
      input.leaves.push_back(read_tff_leaf(leaf, input.config));
    }
  }
  return input;
}

}  // namespace

TffCase read_case(const std::string& path, const std::string& clients, const TextOptions& options) {
  const std::string text = read_text(path, options);
  try {
    const auto document = nlohmann::json::parse(text);
    return read_tff_case(CaseNode(document, ""), clients);
  } catch (const nlohmann::json::exception& error) {
    const std::string_view cause = error.what();
    throw InputError(path, 0, "not JSON:" + printable(cause.substr(cause.find(']') + 1), 200));
  } catch (const std::invalid_argument& error) {
    throw InputError(path, 0, printable(error.what()));
  }
}

}  // namespace sidehush::detail
