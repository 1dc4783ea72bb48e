#pragma once

#include <sidehush/io/detail/json_lines.hpp>

#include <string_view>

namespace sidehush::detail {

/// The usual line of a log, several times faster than the full parser: one object of a few plain
/// strings, numbers and constants. For any other line it is false, and `sink` has got nothing.
/// The fuzzer holds it against the full parser.
[[nodiscard]] bool split_flat_json(std::string_view line, const JsonCellSink& sink);

}  // namespace sidehush::detail
