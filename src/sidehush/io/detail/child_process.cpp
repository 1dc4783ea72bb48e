#include <sidehush/io/detail/child_process.hpp>

#include <sidehush/io/detail/strings.hpp>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace sidehush::detail {
namespace {

void close_end(int& descriptor) {
  if (descriptor >= 0) ::close(std::exchange(descriptor, -1));
}

/// Runs between fork and exec, where nothing may allocate. A failure's errno goes to `failures`.
[[noreturn]] void become_program(char* const* argv, pid_t parent, int output, int errors,
                                 int failures) {
  const int nothing = ::open("/dev/null", O_RDONLY | O_CLOEXEC);
  const bool ready = ::setpgid(0, 0) == 0 && ::prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 &&
                     ::getppid() == parent && ::dup2(nothing, STDIN_FILENO) >= 0 &&
                     ::dup2(output, STDOUT_FILENO) >= 0 && ::dup2(errors, STDERR_FILENO) >= 0;
  if (ready) ::execvp(argv[0], argv);
  const int error = errno;
  [[maybe_unused]] const ssize_t written = ::write(failures, &error, sizeof error);
  ::_exit(127);
}

/// Waits for the exec, which closes the pipe. Returns the errno of its failure, or 0.
int await_exec(int failures) {
  int error = 0;
  while (::read(failures, &error, sizeof error) < 0 && errno == EINTR) {
  }
  return error;
}

}  // namespace

Pipe::Pipe() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  }
  read_end_ = ends[0];
  write_end_ = ends[1];
}

Pipe::~Pipe() {
  close_end(read_end_);
  close_end(write_end_);
}

bool Pipe::read(std::string& bytes) {
  if (ended()) return false;
  std::array<char, 65536> buffer;
  const ssize_t count = ::read(read_end_, buffer.data(), buffer.size());
  if (count > 0) {
    bytes.append(buffer.data(), static_cast<std::size_t>(count));
  } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
    close_end(read_end_);
  }
  return count > 0;
}

ChildProcess::ChildProcess(std::vector<std::string> command) {
  std::vector<char*> argv(command.size() + 1);
  for (std::size_t word = 0; word < command.size(); ++word) argv[word] = command[word].data();
  Pipe failures;
  const pid_t parent = ::getpid();
  pid_ = ::fork();
  if (pid_ < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (pid_ == 0) {
    become_program(argv.data(), parent, output_.write_end_, errors_.write_end_,
                   failures.write_end_);
  }
  close_end(failures.write_end_);
  for (Pipe* pipe : {&output_, &errors_}) {
    close_end(pipe->write_end_);
    ::fcntl(pipe->read_end_, F_SETFL, O_NONBLOCK);
  }
  if (const int error = await_exec(failures.read_end_); error != 0) {
    stop();
    const bool one_string = error == ENOENT && command.front().find(' ') != std::string::npos;
    throw std::invalid_argument(fmt::format(
        "cannot run {}: {}{}", in_quotes(command.front()), std::generic_category().message(error),
        one_string ? "; no shell is used, so give each argument as a word of its own" : ""));
  }
}

ChildProcess::~ChildProcess() { stop(); }

void ChildProcess::stop() const {
  // The program is reaped only now, so that its number cannot have gone to another process.
  ::kill(-pid_, SIGKILL);
  ::kill(pid_, SIGKILL);
  while (::waitpid(pid_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

std::optional<ChildProcess::Ending> ChildProcess::ending() const {
  siginfo_t info{};
  if (::waitid(P_PID, static_cast<id_t>(pid_), &info, WEXITED | WNOHANG | WNOWAIT) != 0) {
    // With SIGCHLD ignored the system keeps no status.
    return errno == ECHILD ? std::optional(Ending{true, "ended"}) : std::nullopt;
  }
  if (info.si_pid == 0) return std::nullopt;
  if (info.si_code == CLD_EXITED) {
    return Ending{info.si_status == 0, fmt::format("exited with status {}", info.si_status)};
  }
  return Ending{false, fmt::format("was killed by signal {} ({})", info.si_status,
                                   ::strsignal(info.si_status))};
}

}  // namespace sidehush::detail
