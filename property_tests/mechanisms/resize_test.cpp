#include <sidehush/mechanisms/resize.hpp>

#include <rapidcheck/catch.h>
#include <catch2/catch.hpp>

#include <limits>

#include "support/outcome_laws.hpp"

namespace sidehush {
namespace {

/// The contributions, from 1, that resize when every noise is 0.
std::vector<int> noiseless_resizes(ResizeRule rule, std::uint64_t capacity, std::uint64_t step,
                                   std::int64_t shift, int contributions) {
  detail::ResizeMachine machine(rule, capacity, step, shift, 0);
  std::vector<int> moments;
  for (int i = 1; i <= contributions; ++i) {
    if (machine.check(step, [] { return 0; })) moments.push_back(i);
  }
  return moments;
}

TEST_CASE("the two rules differ in what they count", "[RESIZE-RULE][PUBLISHED-RULE]") {
  CHECK(noiseless_resizes(ResizeRule::kPublished, 16, 1, 3, 70) == std::vector{13, 29, 61});
  CHECK(noiseless_resizes(ResizeRule::kRebased, 16, 1, 3, 70) == std::vector{13, 26, 55});
  // Forced: 15 + 3 > 16, then 16 + 15 + 3 > 32.
  CHECK(noiseless_resizes(ResizeRule::kRebased, 16, 3, -100, 12) == std::vector{5, 10});
}

TEST_CASE("there is always room for the next contribution", "[RESIZE-NEVER-OVERFLOWS]") {
  rc::prop("for any noise, shift and step", [](bool published, std::int64_t shift) {
    const auto step = *rc::gen::inRange<std::uint64_t>(1, 20);
    // Mostly noise that holds a resize back, which is the dangerous kind.
    const auto noise = [] {
      return *rc::gen::weightedOneOf<std::int64_t>(
          {{1, rc::gen::arbitrary<std::int64_t>()},
           {9, rc::gen::just(std::numeric_limits<std::int64_t>::min())}});
    };
    detail::ResizeMachine machine(published ? ResizeRule::kPublished : ResizeRule::kRebased,
                                  step + *rc::gen::inRange<std::uint64_t>(0, 9), step, shift, 0);
    std::uint64_t load = 0;
    for (int i = 0; i < 55; ++i) {
      const std::uint64_t fresh = step - *rc::gen::inRange<std::uint64_t>(0, step + 1);
      load += fresh;
      machine.check(fresh, noise);
      RC_ASSERT(load <= machine.count());
      RC_ASSERT(machine.count() + step <= machine.capacity());
    }
  });
}

TEST_CASE("a capacity that would wrap ends the run for good", "[RESIZE-NEVER-OVERFLOWS]") {
  detail::ResizeMachine machine(ResizeRule::kRebased, std::uint64_t{1} << 63, 1, INT64_MAX, 0);
  CHECK_THROWS_AS(machine.check(1, [] { return 0; }), std::length_error);
  CHECK_THROWS_AS(machine.check(0, [] { return INT64_MIN; }), std::length_error);
  CHECK(machine.capacity() == std::uint64_t{1} << 63);
}

TEST_CASE("quiet checks are exactly those that cannot resize", "[MAP-QUIET-CHECKS]") {
  rc::prop("at the largest noise and weight",
           [](std::int8_t shift, std::int8_t gamma, std::int8_t largest, std::uint8_t room) {
             const auto step = *rc::gen::inRange<std::uint64_t>(1, 9);
             detail::ResizeMachine machine(ResizeRule::kRebased, step + room, step, shift, gamma);
             const auto noise = [&] { return largest; };
             for (int epoch = 0; epoch < 3; ++epoch) {
               for (auto left = machine.quiet_checks(largest); left > 0; --left) {
                 RC_ASSERT(!machine.check(step, noise));
               }
               RC_ASSERT(machine.check(step, noise));
             }
           });
}

TEST_CASE("a plan has the scale and shift that the theorem asks for",
          "[RESIZE-SHIFT][PUBLISHED-RULE]") {
  const Budget budget(1, mpq_class(1, 10'000));
  CHECK(ResizePlan(budget, 1).scale() == 2);
  CHECK(ResizePlan(budget, 1).shift() == 32);
  CHECK(ResizePlan(budget, 3).scale() == 6);
  CHECK(ResizePlan(budget, 3).shift() == 97 + 2);
  CHECK(ResizePlan(budget, 1, ResizeRule::kPublished).shift() == 42);
  CHECK_THROWS_AS(ResizePlan(budget, 0), std::invalid_argument);
  CHECK_THROWS_AS(ResizePlan(budget, 2, ResizeRule::kPublished), std::invalid_argument);
  CHECK_THROWS_AS(ResizePlan(budget, std::uint64_t{1} << 63), std::invalid_argument);

  SeededRandom source(1);
  CHECK_THROWS_AS(ResizeSchedule(ResizePlan(budget, 3), 2, source), std::invalid_argument);
  CHECK_THROWS_AS(ResizeSchedule(ResizePlan(budget, 3), 3, source).check(4), std::logic_error);
}

TEST_CASE("real schedules follow the resize law", "[RESIZE-RULE][RESIZE-LAW][statistical]") {
  const Budget budget(4, mpq_class(9, 10));
  SeededRandom source(1);
  for (const ResizePlan& plan :
       {ResizePlan(budget, 2), ResizePlan(budget, 1, ResizeRule::kPublished)}) {
    const std::vector<std::uint64_t> fresh{plan.step(), 0, 1, plan.step(), 1, plan.step()};
    const auto capacity = static_cast<std::uint64_t>(plan.shift() + 1);
    const auto run = [&] {
      ResizeSchedule schedule(plan, capacity, source);
      std::size_t bits = 0;
      for (std::size_t i = 0; i < fresh.size(); ++i) {
        if (schedule.check(fresh[i])) bits |= std::size_t{1} << i;
      }
      return bits;
    };
    CHECK(test::frequencies_fit(resize_law(plan.parameters(), capacity, fresh), 40'000, run));
    CHECK_FALSE(
        test::frequencies_fit(resize_law(plan.parameters(), capacity + 1, fresh), 40'000, run));
  }
}

}  // namespace
}  // namespace sidehush
