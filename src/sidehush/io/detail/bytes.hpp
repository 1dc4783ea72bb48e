#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace sidehush::detail {

[[nodiscard]] std::string to_hex(std::string_view bytes);

/// Nothing unless `text` is pairs of hex digits, with white space only between pairs.
[[nodiscard]] std::optional<std::string> from_hex(std::string_view text);

/// Hands `use` the message in a file (`-` is standard input), which holds its bytes or their hex.
/// If the file is neither, or `use` refuses the message, throws an InputError that names the file.
void with_message(const std::string& path, const std::function<void(std::string)>& use);

}  // namespace sidehush::detail
