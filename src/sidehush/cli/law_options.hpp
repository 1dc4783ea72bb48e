#pragma once

// The options that name a law: --scale, or --law with a budget and a sensitivity.

#include <sidehush/cli/command.hpp>
#include <sidehush/experiments/noise_stream.hpp>

namespace sidehush::cli {

/// `others`, after --law, --epsilon, --delta and --sensitivity.
[[nodiscard]] std::vector<Option> with_padding_options(const std::vector<Option>& others);

/// Spec: BUDGET-RANGE
[[nodiscard]] PaddingPlan read_padding_plan(const Arguments& arguments);

[[nodiscard]] Option scale_option();

/// The scale if --scale was given, and otherwise the padding plan. Refuses a mixture.
[[nodiscard]] NoiseLaw read_noise_law(const Arguments& arguments);

}  // namespace sidehush::cli
