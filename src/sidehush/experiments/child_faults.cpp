#include <sidehush/experiments/child_faults.hpp>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <stdexcept>
#include <thread>

namespace sidehush {
namespace {

/// Negative if there is no child.
pid_t start_child(const std::function<void(std::size_t)>& job, std::size_t index) {
  const pid_t child = fork();
  if (child != 0) return child;
  try {
    job(index);
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

std::optional<std::int64_t> reap_faults(pid_t child) {
  if (child < 0) return std::nullopt;
  int status = 0;
  rusage usage{};
  while (wait4(child, &status, 0, &usage) < 0) {
    if (errno != EINTR) return std::nullopt;
  }
  if (status != 0) return std::nullopt;
  return usage.ru_minflt + usage.ru_majflt;
}

}  // namespace

std::vector<std::int64_t> child_page_faults(std::size_t jobs,
                                            const std::function<void(std::size_t)>& job,
                                            const std::function<void()>& on_done) {
  std::vector<std::int64_t> faults(jobs);
  std::vector<pid_t> children(std::max(1U, std::thread::hardware_concurrency()));
  for (std::size_t first = 0; first < jobs; first += children.size()) {
    const std::size_t batch = std::min(children.size(), jobs - first);
    for (std::size_t i = 0; i < batch; ++i) children[i] = start_child(job, first + i);
    bool failed = false;
    for (std::size_t i = 0; i < batch; ++i) {
      const std::optional<std::int64_t> count = reap_faults(children[i]);
      failed = failed || !count;
      faults[first + i] = count.value_or(0);
      on_done();
    }
    if (failed) throw std::runtime_error("a child process did not start or finish: out of memory?");
  }
  return faults;
}

}  // namespace sidehush
