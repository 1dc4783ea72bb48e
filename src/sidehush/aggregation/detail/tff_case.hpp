#pragma once

#include <sidehush/wire/schema.hpp>

#include <cstdint>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

// A query and its inputs as TensorFlow Federated (TFF) takes them. Spec: TFF-REPLAY
namespace sidehush::detail {

/// A bound that is not positive is absent.
struct TffSum {
  ValueType input = ValueType::kDouble;
  ValueType output = ValueType::kDouble;
  double linf = -1;
  double l1 = -1;
  double l2 = -1;
};

struct TffConfig {
  std::vector<ValueType> keys;
  std::vector<TffSum> sums;
  double epsilon = 1;
  double delta = 1e-4;
  std::uint64_t max_groups = 1;
  std::uint64_t max_string_length = 256;
  /// 0 if there are no counters.
  std::uint64_t min_contributors = 0;
  /// The values allowed for each key, or nothing.
  std::vector<std::vector<std::string>> domain;
};

struct TffRow {
  /// As in `StateGroup`.
  std::vector<std::string> keys;
  /// The bits of each value, in its sum's input type.
  std::vector<std::uint64_t> values;
};
using TffContribution = std::vector<TffRow>;
using TffLeaf = std::vector<TffContribution>;

struct TffCase {
  TffConfig config;
  /// The first leaf takes in the others, in order.
  std::vector<TffLeaf> leaves;
  std::optional<std::uint64_t> parts;
};

/// The most parts that a state is split into.
inline constexpr std::uint64_t kMaxParts = 4096;

/// The state's schema. Throws std::invalid_argument for a configuration that TFF refuses.
[[nodiscard]] StateSchema tff_schema(const TffConfig& config);

/// Whether TFF pads at all. From ε = 1e20 it sends the bare state, with no trailer.
[[nodiscard]] inline bool tff_pads(const TffConfig& config) { return config.epsilon < 1e20; }

/// The part to which TFF sends a group. Strings and floats go through `std::hash`, so the answer
/// holds for a TFF that was built with the same standard library.
[[nodiscard]] std::uint64_t tff_part(const std::vector<ValueType>& types,
                                     const std::vector<std::string>& keys, std::uint64_t parts);

template <typename Number>
[[nodiscard]] Number from_bits(std::uint64_t bits) {
  Number number{};
  std::memcpy(&number, &bits, sizeof number);
  return number;
}

template <typename Number>
[[nodiscard]] std::uint64_t to_bits(Number number) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &number, sizeof number);
  return bits;
}

/// A numeric key from its bits, and back.
[[nodiscard]] std::string key_from_bits(ValueType type, std::uint64_t bits);
[[nodiscard]] std::uint64_t key_to_bits(const std::string& key);

/// Calls `visit` with a zero of the C++ type that the numeric `type` stands for.
template <typename Visit>
auto with_number_type(ValueType type, Visit visit) {
  if (type == ValueType::kFloat) return visit(float{});
  if (type == ValueType::kDouble) return visit(double{});
  if (type == ValueType::kInt32) return visit(std::int32_t{});
  if (type == ValueType::kInt64) return visit(std::int64_t{});
  if (type == ValueType::kUint64) return visit(std::uint64_t{});
  throw std::logic_error("not a numeric type");
}

}  // namespace sidehush::detail
