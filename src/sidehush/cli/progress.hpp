#pragma once

#include <chrono>
#include <string>

namespace sidehush::cli {

/// Shows on standard error how far a long job has come: in place on a terminal, and otherwise as
/// a line every few seconds. A short job shows nothing. For one thread at a time.
class Progress {
 public:
  /// `activity` is what is being done, such as "reading".
  explicit Progress(std::string activity);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  /// `share` runs from 0 to 1, and is 0 if unknown. Cheap enough to call often.
  void show(double share);
  /// Makes room for another message.
  static void clear();

 private:
  std::string activity_;
  bool on_terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point last_ = start_;
};

}  // namespace sidehush::cli
