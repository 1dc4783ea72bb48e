#pragma once

#include <filesystem>
#include <fstream>
#include <string>

namespace sidehush {

/// A file that appears whole or not at all: until `commit`, whatever was at the path stays as it
/// was. A device or a pipe is written to directly. Failures throw std::invalid_argument.
/// Spec: OUTPUT-WHOLE-OR-NOTHING
class OutputFile {
 public:
  explicit OutputFile(std::string path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  OutputFile(OutputFile&&) = delete;
  OutputFile& operator=(OutputFile&&) = delete;
  /// Discards what was not committed.
  ~OutputFile();

  /// Takes the content, text or binary.
  [[nodiscard]] std::ostream& stream() { return stream_; }
  /// Flushes the content to the disk and gives it its name.
  void commit();

 private:
  void create_draft();
  void discard() noexcept;
  [[noreturn]] void fail();

  std::string path_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  int draft_descriptor_ = -1;
  std::ofstream stream_;
};

}  // namespace sidehush
