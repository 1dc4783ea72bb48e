#pragma once

#include <sidehush/io/detail/decoder.hpp>
#include <sidehush/io/detail/sha256.hpp>

#include <atomic>
#include <cstdint>
#include <istream>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace sidehush::detail {

/// The decoded text of a file, taken from the front in blocks of whole records.
class TextSource {
 public:
  /// `-` is standard input.
  TextSource(const std::string& path, const TextOptions& options, bool digest = false);
  TextSource(std::istream& stream, std::string name, const TextOptions& options, bool digest);

  /// The text not yet taken: more than `bytes` of it, unless the file ends first.
  [[nodiscard]] std::string_view peek(std::size_t bytes);
  /// Drops the first `bytes` of what `peek` showed.
  void skip(std::size_t bytes) { text_.erase(0, bytes); }

  /// Moves the next records into `block`, which then ends in `\n`; false at the end of the file.
  /// With a `delimiter`, records are CSV and quotes may hold line ends; without, they are lines.
  bool take(std::optional<char> delimiter, std::string& block);

  /// The number of the line on which the text not yet taken starts.
  [[nodiscard]] std::uint64_t line() const;
  [[nodiscard]] const std::string& name() const { return decoder_.name(); }
  [[nodiscard]] std::optional<double> progress() const;
  [[nodiscard]] std::string sha256() const;

 private:
  bool read_more();

  std::unique_ptr<std::istream> file_;
  std::istream* stream_;
  Decoder decoder_;
  std::string bytes_;
  std::string text_;
  std::optional<Sha256> hash_;
  std::uint64_t size_ = 0;
  std::atomic<std::uint64_t> bytes_read_ = 0;
  bool ended_ = false;
};

/// Throws the InputError for a line or row of more than kMaxLineBytes.
[[noreturn]] void reject_long_line(std::string_view file, std::uint64_t line);

}  // namespace sidehush::detail
