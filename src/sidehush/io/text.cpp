#include <sidehush/io/text.hpp>

#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/detail/text_source.hpp>

#include <fmt/core.h>

namespace sidehush {
namespace {

std::string located_message(std::string_view file, std::uint64_t line, std::string_view cause) {
  return line == 0 ? fmt::format("{}: {}", printable(file), cause)
                   : fmt::format("{}, line {}: {}", printable(file), line, cause);
}

/// Controls, line separators and direction overrides. UTF-8 sorts as its code points do.
bool steers_terminal(std::string_view character) {
  const auto within = [character](std::string_view low, std::string_view high) {
    return low <= character && character <= high;
  };
  // NOLINTNEXTLINE(misc-misleading-bidirectional): these are the characters to be escaped.
  return character < " " || within("\x7F", "\xC2\x9F") || within("\xE2\x80\xA8", "\xE2\x80\xAE") ||
         within("\xE2\x81\xA6", "\xE2\x81\xA9");  // NOLINT(misc-misleading-bidirectional)
}

}  // namespace

InputError::InputError(std::string_view file, std::uint64_t line, std::string_view cause)
    : std::invalid_argument(located_message(file, line, cause)) {}

std::string read_text(const std::string& path, const TextOptions& options, std::size_t max_bytes) {
  detail::TextSource source(path, options);
  const std::string_view text = source.peek(max_bytes);
  if (text.size() > max_bytes) {
    throw InputError(source.name(), 0,
                     fmt::format("the file is longer than the limit of {} bytes", max_bytes));
  }
  return std::string(text);
}

struct LineReader::State {
  State(const std::string& path, const TextOptions& options) : source(path, options) {}

  detail::TextSource source;
  std::string block;
  std::string_view rest;
  std::uint64_t line = 0;
};

LineReader::LineReader(const std::string& path, const TextOptions& options)
    : state_(std::make_unique<State>(path, options)) {}
LineReader::LineReader(LineReader&&) noexcept = default;
LineReader& LineReader::operator=(LineReader&&) noexcept = default;
LineReader::~LineReader() = default;

std::optional<std::string_view> LineReader::next() {
  State& state = *state_;
  if (state.rest.empty()) {
    if (!state.source.take(std::nullopt, state.block)) return std::nullopt;
    state.rest = state.block;
  }
  const std::string_view text = state.rest.substr(0, state.rest.find('\n'));
  state.rest.remove_prefix(text.size() + 1);
  ++state.line;
  if (text.size() > kMaxLineBytes) detail::reject_long_line(state.source.name(), state.line);
  return text;
}

std::uint64_t LineReader::line() const { return state_->line; }

std::string printable(std::string_view text, std::size_t max_characters) {
  std::string shown;
  for (std::size_t count = 0; !text.empty(); ++count) {
    if (count == max_characters) return shown + "...";
    const std::size_t length = detail::utf8_length(text);
    const std::string_view character = text.substr(0, length == 0 ? 1 : length);
    text.remove_prefix(character.size());
    if (length > 0 && !steers_terminal(character)) {
      shown += character;
      continue;
    }
    for (const char byte : character) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned char>(byte));
    }
  }
  return shown;
}

}  // namespace sidehush
