#pragma once

#include <sidehush/experiments/erratum.hpp>
#include <sidehush/experiments/trace.hpp>

#include <iosfwd>
#include <string>
#include <vector>

namespace sidehush {

/// A log with a row for each run and a column for each resize that any run had, but at least one.
/// Spec: TRACE-LOG
void write_trace_log(std::ostream& out, const std::vector<ResizeTrace>& a,
                     const std::vector<ResizeTrace>& b);

/// The Markdown table of spec/erratum.md.
[[nodiscard]] std::string erratum_text(const std::vector<ErratumRow>& rows);
[[nodiscard]] std::string erratum_json(const std::vector<ErratumRow>& rows);

}  // namespace sidehush
