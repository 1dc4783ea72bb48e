#pragma once

#include <csignal>
#include <utility>
#include <vector>

namespace sidehush::cli {

/// Holds back Ctrl-C and other requests to stop while it lives, so that child processes can be
/// ended and samples saved. A signal that came meanwhile takes effect in the destructor.
class DeferredSignals {
 public:
  DeferredSignals();
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals();

  /// Throws std::runtime_error if a signal has come.
  static void check();

 private:
  std::vector<std::pair<int, struct sigaction>> previous_;
};

}  // namespace sidehush::cli
