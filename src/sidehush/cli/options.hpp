#pragma once

// The options that several commands share, and exact readers whose errors name the flag.

#include <sidehush/accounting/budget.hpp>
#include <sidehush/cli/command.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <cstdint>
#include <memory>

namespace sidehush::cli {

[[nodiscard]] Option json_option();
[[nodiscard]] Option seed_option();

/// Without a fallback, the option is required as soon as `read_budget` reads it.
[[nodiscard]] Option epsilon_option(std::string fallback = "");
[[nodiscard]] Option delta_option(std::string fallback = "");

[[nodiscard]] mpq_class read_rational(const Arguments& arguments, std::string_view name);

/// A whole number from `least` to `most`; `1e6` is one.
[[nodiscard]] std::uint64_t read_count(const Arguments& arguments, std::string_view name,
                                       std::uint64_t least, std::uint64_t most);

/// A number strictly between 0 and 1.
[[nodiscard]] double read_probability(const Arguments& arguments, std::string_view name);

enum class ZeroDelta { kRefused, kAllowed };

/// Spec: BUDGET-RANGE
[[nodiscard]] mpq_class read_epsilon(const Arguments& arguments);
[[nodiscard]] Budget read_budget(const Arguments& arguments, ZeroDelta zero = ZeroDelta::kRefused);

/// The seeded stream if `--seed` was given, and otherwise the system's.
[[nodiscard]] std::unique_ptr<RandomSource> read_source(const Arguments& arguments);

}  // namespace sidehush::cli
