#include <sidehush/containers/plain_map.hpp>
#include <sidehush/containers/private_map.hpp>
#include <sidehush/testing/privacy.hpp>

#include <catch2/catch.hpp>

#include <map>
#include <numeric>
#include <set>
#include <string>

namespace sidehush {
namespace {

using Keys = std::vector<std::int64_t>;
using KeyMap = PrivateMap<std::int64_t, int>;

template <class Map>
std::vector<int> resize_moments(Map map, const Keys& keys) {
  std::vector<int> moments;
  int moment = 0;
  for (const std::int64_t key : keys) {
    ++moment;
    if (map.insert_or_assign(key, 0).resized) moments.push_back(moment);
  }
  return moments;
}

auto resizes_under(const Budget& budget, ResizeRule rule, std::size_t capacity) {
  return [plan = KeyMap::Plan(budget, {.initial_capacity = capacity, .rule = rule})](
             const Keys& keys, RandomSource& source) {
    return resize_moments(KeyMap(plan, source), keys);
  };
}

TEST_CASE("an audit of real maps flags the published rule and the plain map, and no more",
          "[RESIZE-DP][PUBLISHED-NOT-DP][MAP-PLAIN][statistical]") {
  const Budget budget(2, mpq_class(1, 1000));
  testing::Neighbours<Keys> pair{Keys(520), {}};
  std::iota(pair.first.begin(), pair.first.end(), 0);
  pair.second = pair.first;
  pair.second[1] = pair.first[0];
  const auto on_the_pair = testing::is_private(budget, rc::gen::just(pair),
                                               {.pairs = 1, .samples = 12000, .false_alarm = 1e-4});
  const auto plain = [](const Keys& keys, RandomSource& source) {
    return resize_moments(PlainMap<std::int64_t, int>(32, source), keys);
  };
  CHECK_THAT(resizes_under(budget, ResizeRule::kRebased, 32), on_the_pair);
  CHECK_THAT(resizes_under(budget, ResizeRule::kPublished, 32), !on_the_pair);
  CHECK_THAT(plain, !on_the_pair);
  CHECK_THAT(resizes_under(budget, ResizeRule::kRebased, 24),
             testing::is_private(budget, testing::neighbouring_streams(40, 100),
                                 {.pairs = 3, .samples = 4000}));
}

/// The pairs of keys that share the 16 bits from which a table of 512 slots takes place and tag.
template <class Hash>
std::size_t colliding_pairs(const std::vector<std::string>& keys, const Hash& hash) {
  std::map<std::size_t, std::size_t> seen;
  std::size_t pairs = 0;
  for (const std::string& key : keys) pairs += seen[hash(key) & 0xffff]++;
  return pairs;
}

std::string word_bytes(std::uint64_t word) { return {reinterpret_cast<const char*>(&word), 8}; }

TEST_CASE("keys that collide under one seed are ordinary under others", "[MAP-HASH][statistical]") {
  const bool whole_word = GENERATE(true, false);
  const std::string prefix = whole_word ? "" : GENERATE("a", "a prefix of 20 bytes");
  const auto hash_for = [&](std::uint64_t seed) {
    SeededRandom source(seed);
    return [whole_word, hash = detail::SeededHash(source)](const std::string& key) {
      return whole_word ? hash.word(key) : hash(key);
    };
  };
  const auto known = hash_for(0);
  std::vector<std::string> prepared;
  std::string key = prefix + word_bytes(0);
  for (std::uint64_t word = 0; prepared.size() < 40; ++word) {
    std::memcpy(key.data() + prefix.size(), &word, sizeof word);
    if ((known(key) & 0xffff) == 0) prepared.push_back(key);
  }
  REQUIRE(colliding_pairs(prepared, known) == 780);

  // A random function gives 1.2 in all, and more than 12 with probability below 1e-9.
  std::size_t pairs = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed)
    pairs += colliding_pairs(prepared, hash_for(seed));
  CHECK(pairs <= 12);
}

TEST_CASE("every byte of a key and its length reach the hash", "[MAP-HASH]") {
  SeededRandom source(1);
  const detail::SeededHash hash(source);
  std::set<std::size_t> hashes;
  std::size_t keys = 0;
  for (std::size_t size = 0; size <= 70; ++size) {
    for (std::size_t marked = 0; marked <= size; ++marked, ++keys) {
      std::string key(size, '\0');
      if (marked < size) key[marked] = 1;
      hashes.insert(hash(key));
    }
  }
  CHECK(hashes.size() == keys);
}

}  // namespace
}  // namespace sidehush
