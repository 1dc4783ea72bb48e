#include <sidehush/cli/progress.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <iostream>
#include <utility>

namespace sidehush::cli {
namespace {

// There is one standard error, however many jobs there are.
std::atomic<bool> progress_on_screen = false;

}  // namespace

Progress::Progress(std::string activity)
    : activity_(std::move(activity)), on_terminal_(::isatty(STDERR_FILENO) != 0) {}

void Progress::show(double share) {
  const auto now = std::chrono::steady_clock::now();
  if (now - last_ < std::chrono::milliseconds(on_terminal_ ? 250 : 2000)) return;
  last_ = now;
  const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(now - start_).count();
  const std::string done = share > 0 ? fmt::format("{}% ", static_cast<int>(100 * share)) : "";
  clear();
  std::cerr << fmt::format("sidehush: {}: {}after {} s{}", activity_, done, seconds,
                           on_terminal_ ? "" : "\n");
  progress_on_screen = on_terminal_;
}

void Progress::clear() {
  if (progress_on_screen.exchange(false)) std::cerr << "\r\x1b[K";
}

}  // namespace sidehush::cli
