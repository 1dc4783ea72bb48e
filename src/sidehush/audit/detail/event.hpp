#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include <sidehush/audit/detail/cells.hpp>
#include <sidehush/audit/detail/rows.hpp>

namespace sidehush::detail {

inline constexpr double kUnbounded = std::numeric_limits<double>::infinity();

/// What packed rows mean. It outlives the features and events made for it.
struct Schema {
  std::vector<std::string> columns;
  SymbolTable symbols;
};

/// The numbers from `low` to `high`, both included; or, if `low` is a symbol, that symbol.
struct ValueRange {
  double low = -kUnbounded;
  double high = kUnbounded;

  [[nodiscard]] bool contains(double value) const {
    return std::isnan(low) ? bits_of(value) == bits_of(low) : value >= low && value <= high;
  }
};

/// A quantity computed from a row: a number, or a symbol where the row gives no number.
class Feature {
 public:
  explicit Feature(const Schema& schema) : schema_(&schema) {}
  Feature(const Feature&) = delete;
  Feature& operator=(const Feature&) = delete;
  virtual ~Feature() = default;

  [[nodiscard]] virtual double value(Row row) const = 0;
  [[nodiscard]] virtual std::string name() const = 0;
  /// In plain words, that the value lies in `range`.
  [[nodiscard]] virtual std::string describe(const ValueRange& range) const;
  /// Whether it was fitted to rows, so that its values mean little to a reader.
  [[nodiscard]] virtual bool is_score() const { return false; }

  [[nodiscard]] const Schema& schema() const { return *schema_; }

 private:
  const Schema* schema_;
};

using FeaturePointer = std::shared_ptr<const Feature>;

struct Condition {
  FeaturePointer feature;
  ValueRange range;
};

/// The rows that meet every condition.
struct Event {
  std::vector<Condition> conditions;

  [[nodiscard]] bool contains(Row row) const;
  /// The counted runs of `rows` that lie in the event.
  [[nodiscard]] std::uint64_t hits(const Rows& rows) const;
  [[nodiscard]] std::string describe() const;
};

/// A packed cell as a reader would write it: 217, 0.25, "label" or empty.
[[nodiscard]] std::string cell_text(double cell, const SymbolTable& symbols);

/// An input's label for an error's message, which a zero byte would cut short.
[[nodiscard]] std::string quoted_label(std::string_view label);

/// The first few of `items`, separated by commas, and how many more there are.
[[nodiscard]] std::string short_list(const std::vector<std::string>& items);

}  // namespace sidehush::detail
