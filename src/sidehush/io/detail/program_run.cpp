#include <sidehush/io/detail/program_run.hpp>

#include <sidehush/io/detail/strings.hpp>
#include <sidehush/io/text.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace sidehush::detail {
namespace {

constexpr std::size_t kKeptErrorBytes = 1000;
// Enough reads to empty the largest pipe, yet an end to reading from a flood.
constexpr int kReadsAfterExit = 32;

std::vector<std::string> run_command(std::vector<std::string> command, const std::string& input,
                                     std::uint64_t count) {
  command.push_back(input);
  command.push_back(std::to_string(count));
  return command;
}

}  // namespace

ProgramRun::ProgramRun(const ProgramOptions& options, std::string input, std::uint64_t count,
                       LineSink sink)
    : options_(&options),
      input_(std::move(input)),
      count_(count),
      sink_(std::move(sink)),
      child_(run_command(options.command, input_, count)) {}

std::array<int, 2> ProgramRun::descriptors() {
  return {child_.output().descriptor(), child_.errors().descriptor()};
}

bool ProgramRun::advance() {
  // Asked first, so that all that an ended program wrote is read below.
  const std::optional<ChildProcess::Ending> ending = child_.ending();
  for (int reads = ending ? kReadsAfterExit : 1; reads > 0 && read_some(); --reads) {
  }
  const bool closed = ending && child_.output().ended();
  if (closed && ending->success && !output_.empty()) take_line(std::exchange(output_, {}));
  if (ending && (!ending->success || (closed && lines_ < count_))) {
    fail(fmt::format("{} after {} of {} observations", ending->description, lines_, count_));
  }
  if (ending && lines_ == count_) return true;
  check_timeout();
  return false;
}

bool ProgramRun::read_some() {
  const bool had_errors = child_.errors().read(errors_);
  errors_.erase(0, errors_.size() - std::min(errors_.size(), kKeptErrorBytes));
  if (!child_.output().read(output_)) return had_errors;

  const std::uint64_t lines_before = lines_;
  std::string_view rest = output_;
  for (auto end = rest.find('\n'); end <= kMaxLineBytes; end = rest.find('\n')) {
    take_line(rest.substr(0, end));
    rest.remove_prefix(end + 1);
  }
  if (rest.size() > kMaxLineBytes) {
    fail(fmt::format("printed a line longer than the limit of {} bytes", kMaxLineBytes));
  }
  output_.erase(0, output_.size() - rest.size());
  if (lines_ > lines_before) last_line_ = std::chrono::steady_clock::now();
  return true;
}

void ProgramRun::take_line(std::string_view line) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (lines_ == 0 && line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
  if (line.ends_with('\r')) line.remove_suffix(1);
  if (lines_ == count_) {
    if (trim(line).empty()) return;
    fail(
        fmt::format("printed more than the {} lines asked for, next {}; anything but observations "
                    "belongs on standard error",
                    count_, in_quotes(line)));
  }
  if (const auto fault = sink_(line, ++lines_)) {
    fail(fmt::format("printed {} on line {}, which {}", in_quotes(line), lines_, *fault));
  }
}

void ProgramRun::check_timeout() const {
  if (std::chrono::steady_clock::now() - last_line_ <= options_->timeout) return;
  const double seconds = options_->timeout.count();
  fail(lines_ == count_
           ? fmt::format("printed its observations but had not exited {:g} s later", seconds)
           : fmt::format("seems to hang: no observation came for {:g} s, after {} of {}; --timeout "
                         "allows longer",
                         seconds, lines_, count_));
}

std::string ProgramRun::last_errors() const {
  std::string shown;
  for (std::string_view rest = errors_; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (!trim(line).empty()) shown += "\n  | " + printable(line);
  }
  return shown;
}

void ProgramRun::fail(std::string_view what) const {
  const std::string errors = last_errors();
  throw std::invalid_argument(fmt::format(
      "{}, run on input {}, {}{}{}", printable(options_->command.front()), in_quotes(input_), what,
      errors.empty() ? "" : "\nIts standard error ended:", errors));
}

}  // namespace sidehush::detail
