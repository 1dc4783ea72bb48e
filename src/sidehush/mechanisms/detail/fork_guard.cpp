#include <sidehush/mechanisms/detail/fork_guard.hpp>

#include <pthread.h>

#include <new>
#include <stdexcept>

namespace sidehush::detail {
namespace {

/// How many forks lie between the first guard's process and this one. It is written only in a new
/// child, which has one thread. Asking for the process id would cost a system call in every check.
std::uint64_t fork_generation = 0;

std::uint64_t watched_fork_generation() {
  static const int error = pthread_atfork(nullptr, nullptr, [] { ++fork_generation; });
  if (error != 0) throw std::bad_alloc();
  return fork_generation;
}

}  // namespace

ForkGuard::ForkGuard() : generation_(watched_fork_generation()) {}

void ForkGuard::require_same_process() const {
  if (generation_ != fork_generation) {
    throw std::logic_error("a forked child would repeat its parent's noise: start a new run in it");
  }
}

}  // namespace sidehush::detail
