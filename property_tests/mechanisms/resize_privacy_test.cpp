// The DP inequality for the whole resize vector, from exact laws.

#include <sidehush/mechanisms/resize.hpp>
#include <sidehush/testing/generators.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <map>
#include <set>

#include "support/outcome_laws.hpp"

namespace sidehush {
namespace {

using Contribution = std::set<int>;
using Stream = std::vector<Contribution>;
using Fresh = std::vector<std::uint64_t>;
using FreshPairs = std::set<std::pair<Fresh, Fresh>>;

constexpr Precision kResizePrecision = 48;

/// How many keys each contribution is the first to hold, which is all that a rule sees of it.
Fresh first_seen(const Stream& stream) {
  std::uint64_t seen = 0;
  Fresh fresh;
  for (const Contribution& keys : stream) {
    fresh.push_back(0);
    for (const int key : keys) {
      fresh.back() += 1 - (seen >> key & 1);
      seen |= std::uint64_t{1} << key;
    }
  }
  return fresh;
}

/// The contributions of up to `step` ≤ 2 keys, when keys 0 … used − 1 have come before. New keys
/// take the next numbers, so that no two streams are renamings of each other.
std::vector<Contribution> next_contributions(int used, int step) {
  std::vector<Contribution> all{{}};
  for (int key = 0; key <= used; ++key) {
    all.push_back({key});
    for (int other = 0; step == 2 && other < key; ++other) all.push_back({other, key});
  }
  if (step == 2) all.push_back({used, used + 1});
  return all;
}

void add_neighbours(Stream& stream, std::size_t length, int used, int step, FreshPairs& pairs) {
  const std::vector<Contribution> choices = next_contributions(used, step);
  if (stream.size() < length) {
    for (const Contribution& keys : choices) {
      stream.push_back(keys);
      add_neighbours(stream, length, keys.empty() ? used : std::max(used, *keys.rbegin() + 1), step,
                     pairs);
      stream.pop_back();
    }
    return;
  }
  const Fresh fresh = first_seen(stream);
  for (Contribution& place : stream) {
    const Contribution original = place;
    for (const Contribution& keys : choices) {
      place = keys;
      if (Fresh other = first_seen(stream); fresh < other) pairs.emplace(fresh, std::move(other));
    }
    place = original;
  }
}

/// What a rule sees of every pair of neighbouring streams of this length.
FreshPairs all_neighbours(std::size_t length, int step) {
  FreshPairs pairs;
  Stream stream;
  add_neighbours(stream, length, 0, step, pairs);
  return pairs;
}

/// An enclosure of the largest δ at this ε over all the pairs.
Enclosure worst_delta(const FreshPairs& pairs, const ResizeParameters& parameters,
                      std::uint64_t capacity, const mpq_class& epsilon) {
  std::map<Fresh, OutcomeLaw> laws;
  const auto law = [&](const Fresh& fresh) -> const OutcomeLaw& {
    if (!laws.contains(fresh))
      laws[fresh] = resize_law(parameters, capacity, fresh, kResizePrecision);
    return laws[fresh];
  };
  Enclosure worst(0, kResizePrecision);
  for (const auto& [a, b] : pairs) worst = max(worst, delta_between(law(a), law(b), epsilon));
  return worst;
}

TEST_CASE("every pair of streams of 7 writes", "[RESIZE-DP][PUBLISHED-NOT-DP][exhaustive]") {
  const FreshPairs pairs = all_neighbours(7, 1);
  // 7·2^6 pairs in which a key is added, and 21·2^5 in which one is first seen earlier.
  REQUIRE(pairs.size() == 448 + 672);

  // Without the forced stop the claim is pure, so that any excess shows.
  ResizeParameters unforced{.scale = 1, .forced = false};
  CHECK(worst_delta(pairs, unforced, 1, 2).upper_double() < test::kLawResolution);
  unforced.rule = ResizeRule::kPublished;
  CHECK(worst_delta(pairs, unforced, 1, 2).lower_double() > 1e-4);

  const Budget budget(8, mpq_class(1, 100));
  ResizeParameters calibrated = ResizePlan(budget, 1).parameters();
  CHECK(worst_delta(pairs, calibrated, 6, 8).upper_double() <= budget.delta());
  calibrated.shift = 0;
  CHECK(worst_delta(pairs, calibrated, 6, 8).lower_double() > budget.delta());
}

TEST_CASE("every pair of streams of 4 contributions of two keys", "[RESIZE-DP][exhaustive]") {
  const FreshPairs pairs = all_neighbours(4, 2);
  const Budget budget(4, mpq_class(1, 100));
  ResizeParameters parameters = ResizePlan(budget, 2).parameters();
  CHECK(worst_delta(pairs, parameters, 8, 4).upper_double() <= budget.delta());

  parameters.forced = false;
  parameters.shift = 0;
  CHECK(worst_delta(pairs, parameters, 2, 4).upper_double() < test::kLawResolution);
  parameters.scale /= 2;  // As if a contribution had one key.
  CHECK(worst_delta(pairs, parameters, 2, 4).lower_double() > 1e-4);
}

auto resizes_are_private(ResizeRule rule, std::uint64_t step) {
  return [=] {
    const auto keys =
        rc::gen::map(rc::gen::container<std::vector<int>>(step, rc::gen::inRange(-2, 12)),
                     [](const std::vector<int>& drawn) {
                       Contribution kept(drawn.begin(), drawn.end());
                       kept.erase(kept.begin(), kept.lower_bound(0));
                       return kept;
                     });
    const auto [a, b] = *rc::gen::resize(100, testing::neighbouring_contributions(keys, 9));
    const ResizeParameters parameters{rule, step, 1, *rc::gen::inRange(0, 3), false};
    const std::uint64_t capacity = step + *rc::gen::inRange<std::uint64_t>(0, 2);
    RC_ASSERT(test::laws_within(resize_law(parameters, capacity, first_seen(a), kResizePrecision),
                                resize_law(parameters, capacity, first_seen(b), kResizePrecision),
                                2 * step));
  };
}

TEST_CASE("generated streams: the rebased rule is private and the published one is not",
          "[RESIZE-DP][PUBLISHED-NOT-DP]") {
  rc::prop("one key each", resizes_are_private(ResizeRule::kRebased, 1));
  rc::prop("three keys each", resizes_are_private(ResizeRule::kRebased, 3));
  CHECK(test::rapidcheck_rejects(resizes_are_private(ResizeRule::kPublished, 1)));
}

}  // namespace
}  // namespace sidehush
