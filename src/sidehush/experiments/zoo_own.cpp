#include <sidehush/accounting/laplace_law.hpp>
#include <sidehush/aggregation/leaf.hpp>
#include <sidehush/aggregation/root.hpp>
#include <sidehush/audit/detail/cells.hpp>
#include <sidehush/containers/private_map.hpp>
#include <sidehush/experiments/zoo_specimens.hpp>
#include <sidehush/mechanisms/above_threshold.hpp>
#include <sidehush/mechanisms/load_estimate.hpp>
#include <sidehush/mechanisms/padding.hpp>
#include <sidehush/mechanisms/quantile.hpp>
#include <sidehush/mechanisms/resize.hpp>
#include <sidehush/samplers/fast_laplace.hpp>
#include <sidehush/samplers/fixed_time_laplace.hpp>
#include <sidehush/samplers/reference.hpp>

#include <algorithm>
#include <numeric>
#include <optional>

namespace sidehush::detail {
namespace {

constexpr std::uint64_t kFirstCapacity = 64;

Budget zoo_budget() { return {1, mpq_class(1, 10'000)}; }

double index_cell(const std::optional<std::size_t>& index) {
  return index ? static_cast<double>(*index) : kEmptyCell;
}

template <class Sampler>
SampleSource noisy_count() {
  return values_from("output", {{{0}, {1}}},
                     [noise = Sampler(2)](const ZooInput& input, RandomSource& source) {
                       return noise.add_noise(source, input[0]);
                     });
}

SampleSource noisy_count_by_reference() {
  return values_from("output", {{{0}, {1}}}, [](const ZooInput& input, RandomSource& source) {
    return input[0] + sample_discrete_laplace(source, 2).get_si();
  });
}

Specimen padding_specimen(PaddingLaw law) {
  const std::string name(name_of(law));
  return {"padding-" + name,
          "padding under the " + name + " law, for a sensitivity of 10",
          false,
          zoo_budget(),
          1'000'000,
          [law] {
            return values_from("length", {{{100}, {110}}},
                               [padder = Padder(PaddingPlan(law, zoo_budget(), 10))](
                                   const ZooInput& input, RandomSource& source) {
                                 return static_cast<std::uint64_t>(input[0]) + padder.draw(source);
                               });
          }};
}

SampleSource halting_index(const ThresholdPlan& plan, std::int64_t threshold,
                           const ZooPairs& pairs) {
  return values_from("halts_at", pairs, [=](const ZooInput& queries, RandomSource& source) {
    return index_cell(first_above(plan, threshold, queries, source));
  });
}

/// Pairs in which no query falls: all but the last rise, only the last rises, or all do.
ZooPairs one_way_queries() {
  const ZooInput zeros(8, 0);
  return {{zeros, {1, 1, 1, 1, 1, 1, 1, 0}},
          {zeros, {0, 0, 0, 0, 0, 0, 0, 1}},
          {zeros, ZooInput(8, 1)}};
}

/// Keys that are all distinct, and the same with the second key repeating the first.
ZooPairs one_repeated_key(std::size_t length) {
  ZooInput distinct(length);
  std::iota(distinct.begin(), distinct.end(), 0);
  ZooInput repeated = distinct;
  repeated[1] = repeated[0];
  return {{distinct, repeated}};
}

SampleSource strict_threshold() {
  // The threshold is where the shifted queries stand an even chance.
  const ThresholdPlan plan = ThresholdPlan::strict_uds(Unidirectional(), zoo_budget());
  return halting_index(plan, plan.rule().shift.get_si(), one_way_queries());
}

SampleSource load_estimate() {
  return values_from("stops_at", one_repeated_key(kFirstCapacity),
                     [](const ZooInput& input, RandomSource& source) {
                       const std::vector<std::uint64_t> keys(input.begin(), input.end());
                       return index_cell(first_near_capacity(keys, 48, zoo_budget(), source));
                     });
}

SampleSource median() {
  return values_from("median", {{{0, 2, 4, 6, 8}, {9, 2, 4, 6, 8}}},
                     [](const ZooInput& values, RandomSource& source) {
                       return private_quantile(values, mpq_class(1, 2), 0, 9, 1, source);
                     });
}

/// Fills `row` with the writes, counted from 1, at which `resizes(index)` is true.
template <class Resizes>
void note_resizes(std::size_t writes, std::span<double> row, Resizes resizes) {
  std::ranges::fill(row, kEmptyCell);
  auto cell = row.begin();
  for (std::size_t write = 0; write < writes && cell != row.end(); ++write) {
    if (resizes(write)) {
      *cell++ = static_cast<double>(write + 1);
    }
  }
}

SampleSource resize_moments(ResizeRule rule) {
  return rows_from(numbered_columns("resize", 4), one_repeated_key(8 * kFirstCapacity),
                   [plan = ResizePlan(zoo_budget(), 1, rule)](
                       const ZooInput& keys, RandomSource& source, std::span<double> row) {
                     ResizeSchedule schedule(plan, kFirstCapacity, source);
                     note_resizes(keys.size(), row, [&](std::size_t write) {
                       // In these streams a key can only repeat the one before it.
                       return schedule.check(write == 0 || keys[write] != keys[write - 1] ? 1 : 0);
                     });
                   });
}

SampleSource map_resizes() {
  using Map = PrivateMap<std::int64_t, std::int64_t>;
  return rows_from(numbered_columns("resize", 4), one_repeated_key(8 * kFirstCapacity),
                   [plan = Map::Plan(zoo_budget(), {.initial_capacity = kFirstCapacity})](
                       const ZooInput& keys, RandomSource& source, std::span<double> row) {
                     Map map(plan, source);
                     note_resizes(keys.size(), row, [&](std::size_t write) {
                       return map.insert_or_assign(keys[write], 1).resized;
                     });
                   });
}

/// Each client adds 1 to group "a" (input 0) or to group "b" (input 1).
SampleSource group_by_sum() {
  const QueryPlan plan({.keys = {"group"},
                        .sums = {{.name = "sum", .low = 0, .high = 1, .decimals = 0}},
                        .max_key_bytes = 1,
                        .domain = {{{"a"}, {"b"}}}},
                       zoo_budget());
  return rows_from({"sum_a", "sum_b", "length"}, {{{0, 0}, {0, 1}}},
                   [plan](const ZooInput& clients, RandomSource& source, std::span<double> row) {
                     Leaf leaf(plan, 0, source);
                     for (const std::int64_t group : clients) {
                       leaf.add(std::array<std::string_view, 1>{group == 0 ? "a" : "b"},
                                std::array<std::int64_t, 1>{1});
                     }
                     std::string message = std::move(leaf.finish().front());
                     row[2] = static_cast<double>(message.size());
                     Root root(plan);
                     root.add(std::move(message));
                     const std::vector<ReleasedGroup> groups = root.release(source);
                     row[0] = static_cast<double>(groups.at(0).values.at(0));
                     row[1] = static_cast<double>(groups.at(1).values.at(0));
                   });
}

}  // namespace

std::vector<Specimen> own_specimens() {
  const Budget half(mpq_class(1, 2), 0);
  const Budget one(1, 0);
  const auto scale_two = [] { return discrete_laplace_law(2); };
  return {
      {"sampler-reference", "x + discrete Laplace from the reference sampler", false, half, 200'000,
       noisy_count_by_reference, scale_two},
      {"sampler-fast", "x + discrete Laplace from the fast sampler", false, half, 1'000'000,
       noisy_count<FastLaplace>, scale_two},
      {"sampler-fixed-time", "x + discrete Laplace from the fixed-time sampler", false, half,
       1'000'000, noisy_count<FixedTimeLaplace>, scale_two},
      padding_specimen(PaddingLaw::kTruncated),
      padding_specimen(PaddingLaw::kClamped),
      padding_specimen(PaddingLaw::kClampedSimple),
      padding_specimen(PaddingLaw::kTff),
      {"threshold-textbook", "AboveThreshold", false, one, 1'000'000,
       [] { return halting_index(ThresholdPlan::textbook(1), 0, two_way_queries()); }},
      {"threshold-uds", "UDSAboveThreshold", false, one, 1'000'000,
       [] { return halting_index(ThresholdPlan::uds(Unidirectional(), 1), 0, one_way_queries()); }},
      {"threshold-strict", "StrictUDSAboveThreshold", false, zoo_budget(), 1'000'000,
       strict_threshold},
      {"load-estimate", "the key at which a stream nears a capacity", false, zoo_budget(), 20'000,
       load_estimate},
      {"quantile", "the private median of five values", false, one, 20'000, median},
      {"resize-rebased", "four resizes under the repaired rule", false, zoo_budget(), 200'000,
       [] { return resize_moments(ResizeRule::kRebased); }},
      {"resize-published", "four resizes under the paper's rule", true, zoo_budget(), 200'000,
       [] { return resize_moments(ResizeRule::kPublished); }},
      {"private-map", "four resizes of a PrivateMap", false, zoo_budget(), 50'000, map_resizes},
      {"group-by-sum", "a leaf's message length and the root's release", false, zoo_budget(),
       20'000, group_by_sum},
  };
}

}  // namespace sidehush::detail
