#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

namespace sidehush::detail {

/// A pipe from a child process, which the parent reads without waiting.
class Pipe {
 public:
  Pipe();
  Pipe(const Pipe&) = delete;
  Pipe& operator=(const Pipe&) = delete;
  ~Pipe();

  /// Appends some of what has arrived to `bytes`. False if nothing has.
  bool read(std::string& bytes);
  /// What to poll; negative once every writer has gone and all was read.
  [[nodiscard]] int descriptor() const { return read_end_; }
  [[nodiscard]] bool ended() const { return read_end_ < 0; }

 private:
  friend class ChildProcess;
  int read_end_ = -1;
  int write_end_ = -1;
};

/// A program in a process group of its own, with an empty standard input. The whole group is
/// killed when the object goes, and the program also if the thread that started it dies.
/// Spec: PROGRAM-CONTAINED
class ChildProcess {
 public:
  struct Ending {
    bool success = true;
    /// Such as "exited with status 3".
    std::string description;
  };

  /// Looks `command[0]` up in PATH. Throws std::invalid_argument if it cannot be run.
  explicit ChildProcess(std::vector<std::string> command);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  [[nodiscard]] Pipe& output() { return output_; }
  [[nodiscard]] Pipe& errors() { return errors_; }
  /// Nothing while the program runs.
  [[nodiscard]] std::optional<Ending> ending() const;

 private:
  void stop() const;

  Pipe output_;
  Pipe errors_;
  pid_t pid_ = -1;
};

}  // namespace sidehush::detail
