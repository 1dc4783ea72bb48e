#pragma once

// The figures of an HTML report, as inline SVG with a legend, a caption and a table of the data.

#include <sidehush/audit/audit.hpp>
#include <sidehush/report/histogram.hpp>

#include <string>

namespace sidehush::detail {

/// Two inputs side by side, with the event marked.
[[nodiscard]] std::string inputs_figure(const Histogram& histogram);

/// The observed rows as bars, and the law as a line.
[[nodiscard]] std::string law_figure(const Histogram& histogram);

/// The lower bound on ε for each δ, and the claim.
[[nodiscard]] std::string curve_figure(const AuditResult& result);

}  // namespace sidehush::detail
