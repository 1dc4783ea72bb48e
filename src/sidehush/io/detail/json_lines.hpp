#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace sidehush::detail {

using JsonCellSink = std::function<void(std::string_view column, std::string_view cell)>;

/// Gives `sink` each value of the JSON object on `line`, as a cell. Nested values are named by
/// their path, as in `sizes_0` and `reply_bytes`; null is an empty cell, and numbers keep their
/// digits. Returns what is wrong with the line, if anything.
[[nodiscard]] std::optional<std::string> split_json_line(std::string_view line,
                                                         const JsonCellSink& sink);

/// The same, always through the full parser, which `split_json_line` skips for flat objects.
[[nodiscard]] std::optional<std::string> parse_json_line(std::string_view line,
                                                         const JsonCellSink& sink);

}  // namespace sidehush::detail
