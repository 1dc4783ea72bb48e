#include <sidehush/audit/detail/sampled.hpp>

#include <sidehush/audit/detail/search.hpp>
#include <sidehush/audit/detail/verdict.hpp>

#include <algorithm>
#include <atomic>
#include <future>
#include <iterator>
#include <thread>
#include <utility>

namespace sidehush::detail {
namespace {

constexpr std::size_t kBatchRows = 4096;
/// While a slice has no more distinct rows than this, events are tested once on each.
constexpr std::size_t kFewDistinctRows = 2048;
constexpr std::size_t kSampledSearchWork = 60'000'000;

/// Up to this many samples, choosing the event gets a larger share of them.
constexpr std::uint64_t kSmallRun = 400'000;

/// A round of the race between candidates: how many run, on what part of the samples.
struct Heat {
  std::size_t runners;
  std::uint64_t divisor;
};
constexpr std::array<Heat, 4> kHeats{{{96, 128}, {24, 48}, {8, 16}, {4, 8}}};

/// Runs task(0) … task(count − 1) on all cores, and rethrows an exception of theirs.
void on_all_cores(std::size_t count, const std::function<void(std::size_t)>& task) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = next++; index < count; index = next++) {
      task(index);
    }
  };
  std::vector<std::future<void>> workers;
  while (workers.size() + 1 < std::min<std::size_t>(count, std::thread::hardware_concurrency())) {
    workers.push_back(std::async(std::launch::async, work));
  }
  work();
  for (std::future<void>& worker : workers) {
    worker.get();
  }
}

/// Every batch reads a stream of its own, so no two stages ever share a sample.
class SampledAudit {
 public:
  SampledAudit(const SampleSource& source, const Goal& goal, const SampledOptions& options)
      : source_(source), goal_(goal), options_(options), schema_{source.columns, {}} {}

  [[nodiscard]] std::vector<Candidate> search() {
    const std::vector<SearchRows> rows = draw_search_rows();
    const std::vector<Goal> goals{cautious(3), cautious(1.75), cautious(0.75)};
    const auto samples = static_cast<double>(options_.samples);
    std::vector<std::vector<Candidate>> by_pair(source_.pairs.size());
    on_all_cores(by_pair.size(), [&](std::size_t pair) {
      const auto [first, second] = source_.pairs[pair];
      by_pair[pair] =
          search_pair(schema_, {{{first, &rows[first], samples}, {second, &rows[second], samples}}},
                      goals, [] {});
    });
    std::vector<Candidate> found;
    for (std::vector<Candidate>& candidates : by_pair) {
      std::ranges::move(candidates, std::back_inserter(found));
    }
    return found;
  }

  /// Drops the weaker candidates round by round, on fresh samples, until one at most is left.
  void race(std::vector<Candidate>& candidates) {
    keep_bold_and_safe(candidates, kHeats.front().runners);
    forget_counts(candidates);
    for (std::size_t heat = 0; heat < kHeats.size(); ++heat) {
      count(candidates, std::max(options_.samples / kHeats.at(heat).divisor, small_part() / 4));
      if (heat + 1 < kHeats.size()) {
        keep_bold_and_safe(candidates, kHeats.at(heat + 1).runners);
      }
    }
    rank(candidates, cautious(2));
    candidates.resize(std::min<std::size_t>(1, candidates.size()));
  }

  [[nodiscard]] std::vector<Witness> test(std::vector<Candidate> chosen) {
    forget_counts(chosen);
    count(chosen, options_.samples);
    std::vector<Witness> events;
    for (const Candidate& candidate : chosen) {
      const auto frequency = [&](std::size_t side) {
        return EventFrequency{source_.inputs[candidate.inputs.at(side)],
                              static_cast<std::uint64_t>(candidate.hits.at(side)),
                              options_.samples};
      };
      events.push_back({candidate.event.describe(), frequency(0), frequency(1), {}});
    }
    return events;
  }

 private:
  [[nodiscard]] Goal cautious(double caution) const {
    return {goal_.delta, caution, goal_.confidence};
  }

  [[nodiscard]] std::uint64_t small_part() const {
    return std::min(options_.samples, kSmallRun) / 4 + 4;
  }

  /// Passes `visit` each of `rows` fresh rows, in batches, for as long as it returns true.
  template <class Visit>
  void draw_batches(std::size_t input, std::uint64_t stream, std::uint64_t rows,
                    Visit visit) const {
    SeededRandom random(options_.seed, stream);
    std::vector<double> cells;
    for (std::uint64_t done = 0; done < rows; done += kBatchRows) {
      cells.resize(std::min<std::uint64_t>(kBatchRows, rows - done) * schema_.columns.size());
      source_.draw(input, random, cells);
      if (!visit(Row(cells))) {
        return;
      }
    }
  }

  [[nodiscard]] std::vector<SearchRows> draw_search_rows() {
    const std::size_t width = schema_.columns.size();
    const std::size_t most = most_search_rows(schema_, kSampledSearchWork / source_.pairs.size());
    std::vector<SearchRows> rows(source_.inputs.size(), {Rows(width), Rows(width)});
    on_all_cores(2 * rows.size(), [&](std::size_t task) {
      RowCounter counter(width);
      draw_batches(task / 2, streams_ + task, std::max(options_.samples / 64, small_part()),
                   [&](Row cells) {
                     for (std::size_t at = 0; at < cells.size(); at += width) {
                       counter.add(cells.subspan(at, width), 1);
                     }
                     return counter.rows().size() < most;
                   });
      (task % 2 == 0 ? rows[task / 2].fit : rows[task / 2].tune) = counter.rows();
    });
    streams_ += 2 * rows.size();
    return rows;
  }

  /// Adds `rows` fresh runs of each input to the counts of the candidates that compare it.
  void count(std::vector<Candidate>& candidates, std::uint64_t rows) {
    constexpr std::size_t kSlices = 16;
    const std::size_t tasks = source_.inputs.size() * kSlices;
    std::vector<std::vector<std::uint64_t>> hits(tasks);
    on_all_cores(tasks, [&](std::size_t task) {
      hits[task] = count_slice(candidates, task / kSlices, streams_ + task,
                               (rows + task % kSlices) / kSlices);
    });
    streams_ += tasks;
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      Candidate& candidate = candidates[index];
      for (const std::size_t side : {0U, 1U}) {
        candidate.rows.at(side) += static_cast<double>(rows);
        for (const auto& slice :
             std::span(hits).subspan(candidate.inputs.at(side) * kSlices, kSlices)) {
          candidate.hits.at(side) += static_cast<double>(slice[index]);
        }
      }
    }
  }

  [[nodiscard]] std::vector<std::uint64_t> count_slice(const std::vector<Candidate>& candidates,
                                                       std::size_t input, std::uint64_t stream,
                                                       std::uint64_t rows) const {
    const auto compares = [input](const Candidate& candidate) {
      return candidate.inputs[0] == input || candidate.inputs[1] == input;
    };
    std::vector<std::uint64_t> hits(candidates.size());
    if (std::ranges::none_of(candidates, compares)) {
      return hits;
    }
    const std::size_t width = schema_.columns.size();
    RowCounter repeating(width);
    draw_batches(input, stream, rows, [&](Row cells) {
      if (repeating.rows().size() <= kFewDistinctRows) {
        for (std::size_t at = 0; at < cells.size(); at += width) {
          repeating.add(cells.subspan(at, width), 1);
        }
        return true;
      }
      for (std::size_t index = 0; index < candidates.size(); ++index) {
        for (std::size_t at = 0; compares(candidates[index]) && at < cells.size(); at += width) {
          hits[index] += candidates[index].event.contains(cells.subspan(at, width)) ? 1U : 0U;
        }
      }
      return true;
    });
    for (std::size_t index = 0; index < candidates.size(); ++index) {
      if (compares(candidates[index])) {
        hits[index] += candidates[index].event.hits(repeating.rows());
      }
    }
    return hits;
  }

  static void forget_counts(std::vector<Candidate>& candidates) {
    for (Candidate& candidate : candidates) {
      candidate.hits = {};
      candidate.rows = {};
      candidate.complexity = 0;
    }
  }

  /// Half of the places go by caution, or rare events that were lucky would take them all.
  void keep_bold_and_safe(std::vector<Candidate>& candidates, std::size_t most) const {
    if (candidates.size() <= most) {
      return;
    }
    rank(candidates, cautious(3));
    rank(std::span(candidates).subspan(most / 2), cautious(0.5));
    candidates.resize(most);
  }

  void rank(std::span<Candidate> candidates, const Goal& goal) const {
    const auto samples = static_cast<double>(options_.samples);
    std::ranges::stable_sort(candidates, std::greater{}, [&](const Candidate& candidate) {
      return candidate.forecast(goal, {samples, samples});
    });
  }

  const SampleSource& source_;
  Goal goal_;
  SampledOptions options_;
  Schema schema_;
  std::uint64_t streams_ = 0;
};

}  // namespace

AuditResult audit_sampled(const SampleSource& source, const Budget& claim,
                          const SampledOptions& options) {
  AuditResult result = blank_result(claim, options.confidence, options.seed);
  for (const auto& [first, second] : source.pairs) {
    result.pairs.push_back({source.inputs.at(first), source.inputs.at(second)});
  }
  SampledAudit stages(source, {.delta = result.claimed_delta, .confidence = options.confidence},
                      options);
  std::vector<Candidate> candidates = stages.search();
  stages.race(candidates);
  reach_verdict(stages.test(std::move(candidates)), options.samples, claim, result);
  return result;
}

}  // namespace sidehush::detail
