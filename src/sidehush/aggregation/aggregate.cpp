#include <sidehush/aggregation/aggregate.hpp>
#include <sidehush/aggregation/detail/calibration.hpp>

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <iterator>
#include <stdexcept>
#include <thread>

namespace sidehush {
namespace {

struct LeafOutput {
  std::vector<std::string> messages;
  OperatorCounts counts;
};

/// As many threads as were asked for, but so that their empty leaves take at most a quarter of
/// the memory that the messages leave free: the leaves may double, and the rows need room too.
std::uint32_t affordable_threads(const detail::Calibration& plan, unsigned threads) {
  const mpz_class memory = mpz_class(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
  const mpz_class padding = plan.padding.shift() * plan.query.parts * plan.query.leaves;
  const mpz_class fitting = (memory - 2 * padding) / 4 / plan.table.initial_bytes();
  if (fitting < 1) {
    throw std::invalid_argument(
        "the leaves' padding and spare room are too much for this machine's memory: lower "
        "the limits on key length and on a client's groups, use fewer leaves, or raise the budget");
  }
  const unsigned asked = threads > 0 ? threads : std::max(std::thread::hardware_concurrency(), 1U);
  const std::uint32_t useful = std::min(asked, plan.query.leaves);
  return fitting < useful ? static_cast<std::uint32_t>(fitting.get_ui()) : useful;
}

/// Each leaf has its own stream of `seed`, so it matters not which thread runs it.
std::vector<LeafOutput> run_leaves(const ClientRows& rows, const SeededRandom::Key& seed,
                                   unsigned threads, const ProgressListener& on_progress) {
  const std::uint32_t leaves = rows.plan().query().leaves;
  const std::uint32_t workers = affordable_threads(rows.plan().calibration(), threads);
  std::vector<LeafOutput> outputs(leaves);
  std::atomic<std::uint32_t> next = 0;
  const auto work = [&](const ProgressListener& listener) {
    try {
      for (std::uint32_t index = next++; index < leaves; index = next++) {
        SeededRandom source(seed, index);
        Leaf leaf(rows.plan(), index, source);
        outputs[index].counts = rows.feed(leaf, source, index, [&](double share) {
          const std::uint32_t round_start = index / workers * workers;
          if (listener) listener(std::min(1.0, (round_start + share * workers) / leaves));
        });
        outputs[index].messages = leaf.finish();
      }
    } catch (...) {
      next = leaves;
      throw;
    }
  };
  std::vector<std::future<void>> others;
  while (others.size() + 1 < workers) {
    others.push_back(std::async(std::launch::async, work, ProgressListener{}));
  }
  work(on_progress);
  for (std::future<void>& other : others) other.get();
  return outputs;
}

}  // namespace

QueryResult aggregate(const ClientRows& rows, RandomSource& source, unsigned threads,
                      const ProgressListener& on_progress) {
  SeededRandom::Key seed{};
  source.fill(seed);
  std::vector<LeafOutput> leaves = run_leaves(rows, seed, threads, on_progress);
  QueryResult result{.groups = {}, .counts = rows.counts()};
  for (const LeafOutput& leaf : leaves) result.counts += leaf.counts;
  for (std::uint32_t part = 0; part < rows.plan().query().parts; ++part) {
    Root root(rows.plan(), part);
    for (LeafOutput& leaf : leaves) root.add(std::move(leaf.messages[part]));
    std::ranges::move(root.release(source), std::back_inserter(result.groups));
  }
  if (rows.plan().query().parts > 1) std::sort(result.groups.begin(), result.groups.end());
  return result;
}

}  // namespace sidehush
