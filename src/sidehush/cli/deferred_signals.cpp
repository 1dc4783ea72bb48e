#include <sidehush/cli/deferred_signals.hpp>

#include <stdexcept>

namespace sidehush::cli {
namespace {

volatile std::sig_atomic_t deferred_signal = 0;

}  // namespace

DeferredSignals::DeferredSignals() {
  struct sigaction defer{};
  defer.sa_handler = [](int signal) { deferred_signal = signal; };
  defer.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE}) {
    struct sigaction previous{};
    ::sigaction(signal, nullptr, &previous);
    if (previous.sa_handler == SIG_IGN) continue;
    previous_.emplace_back(signal, previous);
    ::sigaction(signal, &defer, nullptr);
  }
}

DeferredSignals::~DeferredSignals() {
  for (const auto& [signal, previous] : previous_) ::sigaction(signal, &previous, nullptr);
  if (deferred_signal != 0) std::raise(deferred_signal);
}

void DeferredSignals::check() {
  if (deferred_signal != 0) throw std::runtime_error("interrupted");
}

}  // namespace sidehush::cli
