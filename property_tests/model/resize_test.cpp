// The resize rule, and the private map that follows it, against the model.

#include "model/picks.hpp"

#include <sidehush/containers/private_map.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <set>
#include <stdexcept>

namespace sidehush::test {
namespace {

/// The keys of each contribution, numbered from 0.
using Stream = std::vector<std::vector<std::uint64_t>>;

/// One contribution in `sparseness` may have keys.
Stream pick_stream(std::size_t length, std::size_t most_keys, std::size_t all_keys,
                   std::size_t sparseness = 1) {
  Stream stream(length);
  for (auto& keys : stream) {
    if (pick_below(sparseness) == 0) keys.resize(pick_below(most_keys + 1));
    for (std::uint64_t& key : keys) key = pick_below(all_keys);
  }
  return stream;
}

Integers model_resizes(const Integers& step_shift_capacity, const Integers& weights,
                       const Integers& tape, const Stream& stream) {
  std::vector<Integers> arguments{step_shift_capacity, weights, tape};
  for (const auto& keys : stream) arguments.push_back(integers(keys));
  return model("resizes", arguments);
}

/// What a `ResizeSchedule` draws, from a twin of its source and at the theorem's scale: one value,
/// and then batches, each dropped when fewer than two of its values are left.
class ScheduleNoise {
 public:
  ScheduleNoise(const mpq_class& scale, RandomSource& twin)
      : sampler_(scale), twin_(&twin), tape_{sampler_.draw_big(twin)} {
    sampler_.fill(twin, batch_);
  }

  void add_check(bool resized) {
    if (next_ + 2 > batch_.size()) {
      sampler_.fill(*twin_, batch_);
      next_ = 0;
    }
    tape_.emplace_back(batch_.at(next_++));
    if (resized) tape_.emplace_back(batch_.at(next_++));
    bits_.emplace_back(resized ? 1 : 0);
  }

  [[nodiscard]] const Integers& tape() const { return tape_; }
  [[nodiscard]] const Integers& bits() const { return bits_; }

 private:
  FastLaplace sampler_;
  RandomSource* twin_;
  Integers tape_;
  Integers bits_;
  std::array<std::int64_t, 512> batch_{};
  std::size_t next_ = 0;
};

}  // namespace

TEST_CASE("the resize machine agrees with its model",
          "[RESIZE-RULE][RESIZE-NEVER-OVERFLOWS][model]") {
  rc::prop("on noise that is often on the edge, or forces a resize", [] {
    const auto weights = pick_values(30, 0, 4);
    const std::size_t most_keys = 1 + pick_below(2);
    const std::uint64_t step = 3 * most_keys;
    const Stream stream = pick_stream(40, most_keys, weights.size());
    // A huge capacity needs huge noise to resize. The run ends where it cannot double.
    const bool huge = pick_below(4) == 0;
    const std::uint64_t capacity = huge ? (std::uint64_t{1} << 62U) - pick_below(2)  //
                                        : step + pick_below(6);
    const long shift = pick_between(0, 10);
    auto tape = pick_values(1 + 2 * stream.size(), -8, 3);
    for (std::int64_t& noise : tape) {
      if (huge && pick_below(4) == 0) noise = std::numeric_limits<std::int64_t>::max();
    }

    std::size_t next = 0;
    const auto draw = [&] { return tape.at(next++); };
    detail::ResizeMachine machine(ResizeRule::kRebased, capacity, step, shift, draw());
    std::set<std::uint64_t> seen;
    Integers bits;
    try {
      for (const auto& keys : stream) {
        std::int64_t fresh = 0;
        for (const std::uint64_t key : keys) fresh += seen.insert(key).second ? weights[key] : 0;
        bits.emplace_back(machine.check(static_cast<std::uint64_t>(fresh), draw) ? 1 : 0);
      }
    } catch (const std::length_error&) {
      bits.emplace_back(1);
    }
    RC_ASSERT(bits ==
              model_resizes({step, shift, capacity}, integers(weights), integers(tape), stream));
  });
}

TEST_CASE("the map's table and arena agree with the model",
          "[RESIZE-DP][MAP-ARENA][MAP-QUIET-CHECKS][MAP-REFUSAL][model]") {
  using Map = PrivateMap<std::string, std::uint16_t>;
  rc::prop("from the source up, with the theorem's scales", [] {
    const Budget budget = pick_budget(2, 4);
    const std::size_t most_keys = 1 + pick_below(3);
    const std::size_t most_bytes = 3 + pick_below(20);
    const mpq_class share = mpq_class(pick_between(1, 5)) / 5;
    const Map::Plan plan(budget, {.max_keys = most_keys,
                                  .max_key_bytes = most_bytes,
                                  .initial_capacity = most_keys + pick_below(30),
                                  .arena_share = share});
    // MAP-ARENA: two bytes of value, four of length and the key, rounded up to two.
    const auto record = [](std::size_t bytes) { return (2 + 4 + bytes + 1) / 2 * 2; };
    std::vector<std::string> names;
    Integers weights;
    while (names.size() < 100) {
      names.push_back(std::to_string(names.size()));
      names.back().resize(2 + pick_below(most_bytes - 1), '.');
      weights.emplace_back(record(names.back().size()));
    }
    // A few streams outlast a batch of noise.
    Stream stream = pick_below(8) == 0 ? pick_stream(600, most_keys + 1, names.size(), 8)
                                       : pick_stream(70, most_keys + 1, names.size());

    const std::uint64_t seed = pick_seed();
    SeededRandom source(seed);
    Map map(plan, source);
    SeededRandom twin(seed);
    const detail::SeededHash skipped(twin);
    const std::size_t arena_step = most_keys * record(most_bytes);
    ScheduleNoise table(2 * most_keys / ((1 - share) * budget.epsilon()), twin);
    ScheduleNoise arena(2 * arena_step / (share * budget.epsilon()), twin);
    for (auto& keys : stream) {
      std::vector<std::string_view> views(keys.size());
      std::ranges::transform(keys, views.begin(),
                             [&](std::uint64_t key) -> std::string_view { return names[key]; });
      const WriteResult result = map.contribute(views, [](std::size_t, std::uint16_t&) {});
      table.add_check(result.resized);
      arena.add_check(result.arena_resized);
      if (keys.size() > most_keys) keys.clear();
    }
    RC_ASSERT(table.bits() ==
              model_resizes({most_keys, plan.table().shift(), plan.initial_capacity()},
                            Integers(names.size(), 1), table.tape(), stream));
    RC_ASSERT(arena.bits() ==
              model_resizes({arena_step, plan.arena()->shift(), plan.initial_arena_capacity()},
                            weights, arena.tape(), stream));
  });
}

}  // namespace sidehush::test
