#pragma once

#include <sidehush/io/text.hpp>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace sidehush::detail {

/// Turns a file's bytes, piece by piece, into UTF-8 whose lines end in `\n`.
/// Spec: INPUT-DECODING
class Decoder {
 public:
  /// Messages call the file `name`.
  Decoder(std::string name, TextOptions options);

  /// Moves all whole characters from `bytes` to the end of `text`. The first piece must hold four
  /// bytes, unless it is also the `last`.
  void decode(std::string& bytes, bool last, std::string& text);

  /// The number of line ends given out so far.
  [[nodiscard]] std::uint64_t lines() const { return lines_; }
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  struct CloseConverter {
    void operator()(void* converter) const;
  };

  void start(std::string& bytes);
  void open_converter(const std::string& encoding);
  void pass_utf8(std::string& bytes, bool last, std::string& text);
  void convert(std::string& bytes, bool last, std::string& text);
  void emit(std::string_view utf8, std::string& text);
  [[noreturn]] void reject_byte(char byte) const;

  std::string name_;
  TextOptions options_;
  std::string encoding_ = "UTF-8";
  std::unique_ptr<void, CloseConverter> converter_;
  std::uint64_t lines_ = 0;
  bool started_ = false;
  bool known_utf8_ = false;
  bool assumed_western_ = false;
  bool after_carriage_return_ = false;
};

}  // namespace sidehush::detail
