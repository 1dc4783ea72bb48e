#pragma once

#include <sidehush/experiments/noise_stream.hpp>
#include <sidehush/mechanisms/padding.hpp>

#include <string>

namespace sidehush {

[[nodiscard]] std::string padding_text(const PaddingPlan& plan);
[[nodiscard]] std::string padding_json(const PaddingPlan& plan);

/// Such as "the discrete Laplace law of scale 2".
[[nodiscard]] std::string describe_law(const NoiseLaw& law);

}  // namespace sidehush
