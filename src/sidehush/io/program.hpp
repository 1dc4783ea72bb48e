#pragma once

#include <sidehush/audit/observations.hpp>

#include <chrono>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace sidehush {

struct ProgramOptions {
  /// The program and its own arguments. It is run, without a shell, as `COMMAND... INPUT COUNT`.
  std::vector<std::string> command{};
  /// One that is listed twice is sampled once.
  std::vector<std::string> inputs{};
  /// The observations to collect for each input, which several runs may share.
  std::uint64_t samples = 0;
  /// The most runs at a time. 0: one a core.
  unsigned jobs = 0;
  /// The longest that a run may take over one observation, or over exiting after the last.
  std::chrono::duration<double> timeout{30};
  std::function<void(const std::string&)> on_note{};
  /// Called many times a second, with the share of the samples collected. Throw from it to stop.
  std::function<void(double)> on_progress{};
  /// Gets the samples so far, if there are any, before an exception is passed on.
  std::function<void(const Observations&)> on_failure{};
};

/// Collects what a program prints: COUNT lines a run, each one observation. Its columns are
/// `value`, or `value_1`, `value_2`, ... if a line has several cells. Throws std::invalid_argument
/// if a run cannot start, fails, stalls, or prints too little, too much or what is not text.
/// However it ends, the process group of every run has been killed.
/// Spec: PROGRAM-PROTOCOL, PROGRAM-CONTAINED, PROGRAM-FRESH-RUNS
[[nodiscard]] Observations sample_program(const ProgramOptions& options);

}  // namespace sidehush
