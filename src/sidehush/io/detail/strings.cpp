#include <sidehush/io/detail/strings.hpp>

#include <sidehush/io/detail/numeral.hpp>
#include <sidehush/io/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace sidehush::detail {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  return lower;
}

std::string fold_name(std::string_view name) {
  std::string folded = lower_case(name);
  std::erase_if(folded, is_space);
  constexpr std::string_view kNoBreakSpace = "\u00a0";
  for (auto at = folded.find(kNoBreakSpace); at != std::string::npos;
       at = folded.find(kNoBreakSpace, at)) {
    folded.erase(at, kNoBreakSpace.size());
  }
  return folded;
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t kShownCharacters = 60;
  return '"' + printable(text, kShownCharacters) + '"';
}

std::string list_in_quotes(std::span<const std::string> names) {
  constexpr std::size_t kShownNames = 16;
  std::string list;
  for (const std::string& name : names.first(std::min(names.size(), kShownNames))) {
    list += (list.empty() ? "" : ", ") + in_quotes(name);
  }
  if (names.size() > kShownNames) list += fmt::format(" and {} more", names.size() - kShownNames);
  return list;
}

std::size_t count_lines(std::string_view text) {
  // Counting in bytes lets the compiler fill whole vector registers.
  constexpr std::size_t kStride = 240;
  std::size_t lines = 0;
  for (std::size_t at = 0; at < text.size(); at += kStride) {
    std::uint8_t found = 0;
    for (const char c : text.substr(at, kStride)) {
      found = static_cast<std::uint8_t>(found + (c == '\n' ? 1 : 0));
    }
    lines += found;
  }
  return lines;
}

std::size_t utf8_length(std::string_view text) {
  const auto within = [text](std::size_t at, unsigned low, unsigned high) {
    return at < text.size() && static_cast<unsigned char>(text[at]) >= low &&
           static_cast<unsigned char>(text[at]) <= high;
  };
  const auto continues = [&](std::size_t at) { return within(at, 0x80, 0xBF); };
  if (within(0, 0x00, 0x7F)) return 1;
  if (within(0, 0xC2, 0xDF)) return continues(1) ? 2 : 0;
  // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
  if (within(0, 0xE0, 0xEF)) {
    const bool second = within(1, text[0] == '\xE0' ? 0xA0 : 0x80, text[0] == '\xED' ? 0x9F : 0xBF);
    return second && continues(2) ? 3 : 0;
  }
  if (within(0, 0xF0, 0xF4)) {
    const bool second = within(1, text[0] == '\xF0' ? 0x90 : 0x80, text[0] == '\xF4' ? 0x8F : 0xBF);
    return second && continues(2) && continues(3) ? 4 : 0;
  }
  return 0;
}

std::size_t utf8_prefix(std::string_view text) {
  std::size_t at = 0;
  while (const std::size_t length = utf8_length(text.substr(at))) {
    at += length;
  }
  return at;
}

bool is_ascii(std::string_view text) {
  unsigned char bits = 0;
  for (const char c : text) {
    bits |= static_cast<unsigned char>(c);
  }
  return bits < 0x80;
}

bool names_missing_value(std::string_view cell) {
  constexpr std::array<std::string_view, 8> kWords{"",     "nan",  "na",   "n/a",
                                                   "#n/a", "null", "none", "\\n"};
  return std::ranges::find(kWords, lower_case(cell)) != kWords.end();
}

bool is_formula(std::string_view cell) {
  if (cell.starts_with('\t') || cell.starts_with('\r')) return true;
  const std::size_t first = cell.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos ||
      std::string_view("=+-@").find(cell[first]) == std::string_view::npos) {
    return false;
  }
  std::string scratch;
  return cell[first] != '-' || read_numeral(cell, Notation::kPoint, scratch).text != cell;
}

}  // namespace sidehush::detail
