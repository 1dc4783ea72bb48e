#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace sidehush {

/// The longest line, or row of a table, that is read.
/// Spec: INPUT-LIMITS
inline constexpr std::size_t kMaxLineBytes = std::size_t{1} << 20U;

/// Bad input. The message reads `FILE, line N: CAUSE`, or `FILE: CAUSE` when `line` is 0.
class InputError : public std::invalid_argument {
 public:
  InputError(std::string_view file, std::uint64_t line, std::string_view cause);
};

/// How bytes become text. Every reader yields valid UTF-8 whose lines end in `\n`.
/// Spec: INPUT-DECODING
struct TextOptions {
  /// The iconv name of the encoding, for files without a byte-order mark. Empty: detect it.
  std::string encoding{};
  /// Hears of all that was assumed or skipped. Without a listener no code page is assumed.
  std::function<void(const std::string&)> on_note{};
};

/// The whole of a text file (`-` is standard input). Refuses one of more than `max_bytes`.
[[nodiscard]] std::string read_text(const std::string& path, const TextOptions& options = {},
                                    std::size_t max_bytes = 256 * kMaxLineBytes);

/// Streams the lines of a text file (`-` is standard input), blank ones included.
class LineReader {
 public:
  explicit LineReader(const std::string& path, const TextOptions& options = {});
  LineReader(LineReader&&) noexcept;
  LineReader& operator=(LineReader&&) noexcept;
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;
  ~LineReader();

  /// The next line without its end, valid until the next call; nothing at the end of the file.
  [[nodiscard]] std::optional<std::string_view> next();
  /// The number, from 1, of the line that `next` last gave.
  [[nodiscard]] std::uint64_t line() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// `text` made safe for a terminal: control characters, direction overrides and bytes that are
/// not UTF-8 become escapes such as `\x1b`. Past `max_characters` it is cut, and ends in "...".
/// Spec: OUTPUT-TEXT-STAYS-TEXT
[[nodiscard]] std::string printable(std::string_view text,
                                    std::size_t max_characters = std::string_view::npos);

}  // namespace sidehush
