#include <sidehush/io/program.hpp>

#include <sidehush/io/detail/printed_samples.hpp>
#include <sidehush/io/detail/program_run.hpp>

#include <poll.h>

#include <algorithm>
#include <deque>
#include <list>
#include <numeric>
#include <set>
#include <stdexcept>
#include <thread>
#include <tuple>
#include <utility>

namespace sidehush {
namespace {

// An input is shared among runs only while each gets this many, which is enough to compare them.
constexpr std::uint64_t kLeastSharedRun = 1000;
constexpr int kPollMilliseconds = 10;

/// The lines of one run so far, in order, in a few bytes.
struct Fingerprint {
  std::uint64_t hash = 0;
  std::size_t last_line = 0;
  std::uint64_t changes = 0;

  void add(std::string_view line) {
    const std::size_t line_hash = std::hash<std::string_view>{}(line);
    changes += std::exchange(last_line, line_hash) != line_hash ? 1U : 0U;
    hash = hash * 0x9E3779B97F4A7C15U + line_hash;
  }

  /// With eight changes after the first line, a thousand lines have over 10^10 equally likely
  /// orders, so two independent runs will not agree.
  [[nodiscard]] bool is_telling() const { return changes > 8; }
};

/// One attempt at collecting all samples, with each input shared among `runs_per_input` runs.
class Sampling {
 public:
  Sampling(const ProgramOptions& options, std::uint64_t runs_per_input,
           detail::PrintedSamples& samples)
      : options_(&options), samples_(&samples), shortest_(options.samples / runs_per_input) {
    for (std::uint64_t run = 0; run < runs_per_input; ++run) {
      for (const std::string& input : options.inputs) {
        waiting_.emplace_back(input, shortest_ + (run < options.samples % runs_per_input ? 1 : 0));
      }
    }
  }

  /// False if it gave up because two runs on one input printed the same.
  bool collect() {
    while (!repeats_ && !(waiting_.empty() && running_.empty())) {
      for (; !waiting_.empty() && running_.size() < options_->jobs; waiting_.pop_front()) {
        start(waiting_.front().first, waiting_.front().second);
      }
      await_output();
      running_.remove_if([this](detail::ProgramRun& run) { return advance(run); });
      if (options_->on_progress) options_->on_progress(share_collected());
    }
    return !repeats_;
  }

 private:
  void start(const std::string& input, std::uint64_t count) {
    auto sink = [this, input, seen = Fingerprint{}](std::string_view line,
                                                    std::uint64_t number) mutable {
      seen.add(line);
      if ((number == kLeastSharedRun || number == shortest_) && seen.is_telling()) {
        repeats_ = repeats_ || !fingerprints_.emplace(input, number, seen.hash).second;
      }
      return samples_->add(input, line, number);
    };
    running_.emplace_back(*options_, input, count, std::move(sink));
  }

  void await_output() {
    std::vector<pollfd> watched;
    for (detail::ProgramRun& run : running_) {
      for (const int descriptor : run.descriptors()) watched.push_back({descriptor, POLLIN, 0});
    }
    ::poll(watched.data(), watched.size(), kPollMilliseconds);
  }

  bool advance(detail::ProgramRun& run) {
    if (!run.advance()) return false;
    const std::string errors = run.last_errors();
    if (!errors.empty() && options_->on_note && !std::exchange(errors_noted_, true)) {
      options_->on_note("the program also wrote to standard error:" + errors);
    }
    return true;
  }

  [[nodiscard]] double share_collected() const {
    return static_cast<double>(samples_->size()) / static_cast<double>(options_->samples) /
           static_cast<double>(options_->inputs.size());
  }

  const ProgramOptions* options_;
  detail::PrintedSamples* samples_;
  std::uint64_t shortest_;
  std::deque<std::pair<std::string, std::uint64_t>> waiting_;
  std::list<detail::ProgramRun> running_;
  std::set<std::tuple<std::string, std::uint64_t, std::uint64_t>> fingerprints_;
  bool repeats_ = false;
  bool errors_noted_ = false;
};

ProgramOptions settle_program_options(ProgramOptions options) {
  if (options.command.empty() || options.inputs.empty() || options.samples == 0) {
    throw std::invalid_argument("sampling needs a program, an input and at least one sample");
  }
  std::ranges::sort(options.inputs);
  options.inputs.erase(std::ranges::unique(options.inputs).begin(), options.inputs.end());
  if (options.jobs == 0) options.jobs = std::max(1U, std::thread::hardware_concurrency());
  return options;
}

/// The fewest that fill every job to the end, if the samples go round.
std::uint64_t runs_for_each_input(const ProgramOptions& options) {
  const std::uint64_t even = options.jobs / std::gcd(options.jobs, options.inputs.size());
  return std::clamp<std::uint64_t>(options.samples / kLeastSharedRun, 1, even);
}

void collect_samples(const ProgramOptions& options, detail::PrintedSamples& samples) {
  const auto note = [&](const std::string& text) {
    if (options.on_note) options.on_note(text);
  };
  if (!Sampling(options, runs_for_each_input(options), samples).collect()) {
    note(
        "two runs on one input printed the same, as from a fixed seed; starting again with one "
        "run for each input");
    samples = {};
    Sampling(options, 1, samples).collect();
  }
  std::ranges::for_each(samples.oddities(), note);
}

}  // namespace

Observations sample_program(const ProgramOptions& options) {
  detail::PrintedSamples samples;
  try {
    collect_samples(settle_program_options(options), samples);
  } catch (...) {
    if (options.on_failure && samples.size() > 0) options.on_failure(samples.take());
    throw;
  }
  return samples.take();
}

}  // namespace sidehush
