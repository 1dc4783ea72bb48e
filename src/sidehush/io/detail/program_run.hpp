#pragma once

#include <sidehush/io/detail/child_process.hpp>
#include <sidehush/io/program.hpp>

#include <array>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace sidehush::detail {

/// One run of the program, for `count` observations of one input.
/// Spec: PROGRAM-PROTOCOL
class ProgramRun {
 public:
  /// Takes a line and its number from 1, and returns what is wrong with it, if anything.
  using LineSink = std::function<std::optional<std::string_view>(std::string_view, std::uint64_t)>;

  /// Starts the run. `options` must outlive it.
  ProgramRun(const ProgramOptions& options, std::string input, std::uint64_t count, LineSink sink);

  /// Hands the lines that have arrived to the sink, without waiting. True once the run is complete.
  /// Throws std::invalid_argument if it has broken the protocol.
  bool advance();

  /// What to poll before the next `advance`.
  [[nodiscard]] std::array<int, 2> descriptors();
  /// The last lines of its standard error, printable and indented; empty if there were none.
  [[nodiscard]] std::string last_errors() const;

 private:
  bool read_some();
  void take_line(std::string_view line);
  void check_timeout() const;
  [[noreturn]] void fail(std::string_view what) const;

  const ProgramOptions* options_;
  std::string input_;
  std::uint64_t count_;
  LineSink sink_;
  ChildProcess child_;
  std::string output_;
  std::string errors_;
  std::uint64_t lines_ = 0;
  std::chrono::steady_clock::time_point last_line_ = std::chrono::steady_clock::now();
};

}  // namespace sidehush::detail
