#include <sidehush/experiments/memory_attack.hpp>

#include <sidehush/accounting/halting_law.hpp>
#include <sidehush/containers/private_map.hpp>
#include <sidehush/experiments/child_faults.hpp>

#include <algorithm>
#include <numeric>
#include <random>
#include <stdexcept>
#include <unordered_map>

namespace sidehush {
namespace {

constexpr int kRepeatedKey = 1;
constexpr std::size_t kWritesPerKey = 15;
constexpr std::size_t kMostUndefendedTrials = 20;
constexpr std::size_t kRehearsals = 2;

using VictimMap = PrivateMap<int, int>;

/// What one child does. The attacker rehearses with and without a resize, to learn the two levels.
enum class Scene { kQuietRehearsal, kLoudRehearsal, kTargetRepeats, kTargetIsNew };

SeededRandom::Key draw_stream_key(RandomSource& source) {
  SeededRandom::Key key{};
  source.fill(key);
  return key;
}

/// The largest load up to `most` that fills a std::unordered_map that grew by itself.
int load_before_rehash(std::size_t most) {
  std::unordered_map<int, int> probe{{0, 0}};
  probe.emplace(1, 0);
  std::size_t load = 0;
  for (; probe.bucket_count() <= most; probe.rehash(2 * load)) load = probe.bucket_count();
  return static_cast<int>(load);
}

/// The free slots at which a map that takes new keys is likeliest to resize. There, one key more
/// or fewer changes most the probability that it has resized.
std::size_t most_revealing_spare(const ResizePlan& plan) {
  const std::int64_t farthest = plan.shift() + 16 * (mpz_class(plan.scale()).get_si() + 1);
  std::vector<std::int64_t> counts(static_cast<std::size_t>(farthest) + 1);
  std::iota(counts.begin(), counts.end(), -farthest);
  const OutcomeLaw law =
      halting_law({plan.scale(), plan.scale(), plan.shift(), true}, 0, counts, 32);
  const auto mode = std::ranges::max_element(law, {}, &Enclosure::lower_double) - law.begin();
  return static_cast<std::size_t>(farthest - mode);
}

/// An attacker who writes to a private map. It sees each resize and knows its own keys, so it knows
/// what the rule has counted of them.
class MapFiller {
 public:
  MapFiller(VictimMap& map, int first_unused_key) : map_(map), unused_key_(first_unused_key) {}

  void write(int key) {
    if (map_.insert_or_assign(key, 1).resized) phantom_keys_ = map_.capacity() / 2 - map_.size();
  }
  void write_new_key() { write(unused_key_++); }
  [[nodiscard]] std::size_t count() const { return map_.size() + phantom_keys_; }

 private:
  VictimMap& map_;
  int unused_key_;
  std::size_t phantom_keys_ = 0;
};

class PrivateVictim {
 public:
  PrivateVictim(const Budget& budget, const std::vector<int>& writes, int new_key)
      : plan_(budget),
        writes_(writes),
        new_key_(new_key),
        spare_(most_revealing_spare(plan_.table())),
        capacity_(plan_.initial_capacity()) {
    // Room for the attacker's keys, and for the slots that early resizes leave unused.
    const auto needed = static_cast<std::size_t>(new_key + 128 * (plan_.table().shift() + 1));
    while (capacity_ < needed) capacity_ *= 2;
  }

  void operator()(Scene scene, RandomSource& source) const {
    VictimMap map(plan_, source);
    MapFiller attacker(map, new_key_ + 1);
    for (const int key : writes_) attacker.write(key);
    while (map.capacity() < capacity_) attacker.write_new_key();
    if (scene == Scene::kLoudRehearsal) map.resize();
    if (scene == Scene::kLoudRehearsal || scene == Scene::kQuietRehearsal) return;

    // Stop where the count is the most revealing one if the target's key was new.
    const std::size_t known_count = attacker.count();
    map.insert_or_assign(scene == Scene::kTargetIsNew ? new_key_ : kRepeatedKey, 1);
    for (std::size_t n = known_count + 1; n < capacity_ - spare_; ++n) attacker.write_new_key();
  }

 private:
  VictimMap::Plan plan_;
  const std::vector<int>& writes_;
  int new_key_;
  std::size_t spare_;
  std::size_t capacity_;  // Of the epoch in which the target writes.
};

template <class Victim>
AttackTrials guess_from_faults(const Victim& victim, std::size_t trials, RandomSource& source,
                               const std::function<void()>& on_done) {
  std::vector<Scene> scenes{Scene::kQuietRehearsal, Scene::kLoudRehearsal};
  for (std::size_t i = 0; i < trials; ++i) {
    scenes.push_back(source.bit() ? Scene::kTargetIsNew : Scene::kTargetRepeats);
  }
  const SeededRandom::Key key = draw_stream_key(source);
  const auto play = [&](std::size_t i) {
    SeededRandom noise(key, i);
    victim(scenes[i], noise);
  };
  const std::vector<std::int64_t> faults = child_page_faults(scenes.size(), play, on_done);

  const std::int64_t midpoint = std::midpoint(faults[0], faults[1]);
  AttackTrials result;
  for (std::size_t i = kRehearsals; i < scenes.size(); ++i) {
    result.push_back({.secret = scenes[i] == Scene::kTargetIsNew,
                      .observed = faults[i],
                      .guess = faults[i] > midpoint});
  }
  return result;
}

}  // namespace

std::vector<int> attacker_writes(std::size_t writes, RandomSource& source) {
  if (writes < kFewestAttackWrites) throw std::invalid_argument("the attack needs 100,000 writes");
  const auto keys = static_cast<std::size_t>(load_before_rehash(writes / kWritesPerKey));
  std::vector<int> result(writes);
  for (std::size_t i = 0; i < writes; ++i) result[i] = static_cast<int>(i % keys);
  const SeededRandom::Key key = draw_stream_key(source);
  std::seed_seq seed(key.begin(), key.end());
  std::ranges::shuffle(result, std::mt19937_64(seed));
  return result;
}

AttackResult memory_attack(const Budget& budget, std::size_t writes, std::size_t trials,
                           RandomSource& source, const std::function<void(double)>& progress) {
  if (budget.epsilon() < mpq_class(1, 10)) {
    throw std::invalid_argument(
        "the memory attack needs an epsilon of at least 0.1, to find its load from the exact law");
  }
  const std::vector<int> keys = attacker_writes(writes, source);
  const int new_key = std::ranges::max(keys) + 1;
  const PrivateVictim defended(budget, keys, new_key);
  const auto undefended = [&](Scene scene, RandomSource& /*source*/) {
    std::unordered_map<int, int> map;
    for (const int key : keys) map[key] = 1;
    const bool grows = scene == Scene::kLoudRehearsal || scene == Scene::kTargetIsNew;
    map[grows ? new_key : kRepeatedKey] = 1;
  };

  const std::size_t undefended_trials = std::min(trials, kMostUndefendedTrials);
  const auto children = static_cast<double>(undefended_trials + trials + 2 * kRehearsals);
  double finished = 0;
  const auto on_done = [&] { progress(++finished / children); };
  return {.undefended = guess_from_faults(undefended, undefended_trials, source, on_done),
          .defended = guess_from_faults(defended, trials, source, on_done)};
}

}  // namespace sidehush
