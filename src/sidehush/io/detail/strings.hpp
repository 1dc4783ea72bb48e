#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace sidehush::detail {

[[nodiscard]] constexpr bool is_space(char c) { return c == ' ' || c == '\t'; }
[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

[[nodiscard]] constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_space(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

[[nodiscard]] std::string lower_case(std::string_view text);

/// The form in which column names are compared: lower case, without spaces.
[[nodiscard]] std::string fold_name(std::string_view name);

/// A user's text as a message shows it: printable, short, in double quotes.
[[nodiscard]] std::string in_quotes(std::string_view text);

/// The first few of `names`, each in quotes, with commas between.
[[nodiscard]] std::string list_in_quotes(std::span<const std::string> names);

[[nodiscard]] std::size_t count_lines(std::string_view text);

/// The length of the well-formed UTF-8 character that `text` starts with, or 0.
[[nodiscard]] std::size_t utf8_length(std::string_view text);

/// The length of the longest prefix of `text` that is well-formed UTF-8.
[[nodiscard]] std::size_t utf8_prefix(std::string_view text);

[[nodiscard]] bool is_ascii(std::string_view text);

/// Whether this cell is one of the words that programs write for a missing number.
[[nodiscard]] bool names_missing_value(std::string_view cell);

/// Whether a spreadsheet would run this cell as a formula.
[[nodiscard]] bool is_formula(std::string_view cell);

}  // namespace sidehush::detail
