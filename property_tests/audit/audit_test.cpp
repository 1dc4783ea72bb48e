#include <rapidcheck/catch.h>

#include <catch2/catch.hpp>
#include <sidehush/audit/audit.hpp>

#include <algorithm>
#include <limits>
#include <numeric>

#include "audit/logs.hpp"

namespace sidehush::test_logs {
namespace {

using Catch::Contains;
using Cells = std::vector<Cell>;

/// Everything in a result that depends on the rows.
std::string findings(const AuditResult& result) {
  std::string text = std::to_string(result.blind_spot.probability);
  for (const CurvePoint& point : result.curve) {
    text += " " + std::to_string(point.epsilon);
  }
  if (result.witness) {
    text += result.witness->event + result.witness->likelier.input;
    for (const WitnessBar& bar : result.witness->plot.bars) {
      text += bar.label + std::to_string(bar.rows[0]) + std::to_string(bar.in_event[1]);
    }
  }
  return text;
}

/// Cells at the edges of what each kind can hold.
rc::Gen<Cell> awkward_cell() {
  using Real = std::numeric_limits<double>;
  using Whole = std::numeric_limits<std::int64_t>;
  return rc::gen::elementOf(Cells{{},
                                  "",
                                  "b",
                                  "a",
                                  0,
                                  1,
                                  7,
                                  -0.0,
                                  0.1,
                                  0.1 + 0x1p-56,
                                  Real::max(),
                                  Real::lowest(),
                                  Real::denorm_min(),
                                  Real::infinity(),
                                  -Real::infinity(),
                                  Real::quiet_NaN(),
                                  Whole::max(),
                                  Whole::max() - 1,
                                  Whole::min()});
}

void check_plot(const Witness& witness, const Observations& observations) {
  RC_ASSERT(witness.plot.bars.size() <= 40U);
  for (const std::size_t side : {0U, 1U}) {
    const EventFrequency& frequency = side == 0 ? witness.likelier : witness.rarer;
    std::uint64_t rows = 0;
    std::uint64_t in_event = 0;
    for (const WitnessBar& bar : witness.plot.bars) {
      rows += bar.rows.at(side);
      in_event += bar.in_event.at(side);
    }
    RC_ASSERT(rows == observations.rows(frequency.input));
    RC_ASSERT(in_event >= frequency.hits);
    RC_ASSERT(rows - in_event >= frequency.rows - frequency.hits);
  }
}

TEST_CASE("the same rows give the same result", "[AUDIT-ORDER-FREE]") {
  rc::prop("in any order, counted or not, whatever the cells", [] {
    const auto width = *rc::gen::inRange<std::size_t>(1, 4);
    auto rows = *rc::gen::container<std::vector<std::pair<Cells, int>>>(
        *rc::gen::inRange<std::size_t>(2, 60),
        rc::gen::pair(rc::gen::container<Cells>(width, awkward_cell()), rc::gen::inRange(1, 30)));
    Observations counted({width, "x"});
    Observations reversed = counted;
    for (std::size_t index = 0; index < rows.size(); ++index) {
      counted.add(index % 2 == 0 ? "a" : "b", rows[index].first,
                  static_cast<std::uint64_t>(rows[index].second));
    }
    for (std::size_t index = rows.size(); index-- > 0;) {
      for (int copy = 0; copy < rows[index].second; ++copy) {
        reversed.add(index % 2 == 0 ? "a" : "b", rows[index].first);
      }
    }
    const AuditResult result = audit(counted, Budget(1, 0));
    RC_ASSERT(findings(result) == findings(audit(reversed, Budget(1, 0), {.pairs = {{"b", "a"}}})));
    if (result.witness) {
      check_plot(*result.witness, counted);
    }
  });
}

TEST_CASE("huge counts pin the loss and its curve down", "[AUDIT-BOUND]") {
  // Randomised response with probabilities 3/4 and 1/4.
  const std::uint64_t quarter = Observations::kMaxRows / 4;
  Observations observations({"answer"});
  observations.add("a", {"yes"}, 3 * quarter);
  observations.add("a", {"no"}, quarter);
  observations.add("b", {"yes"}, quarter);
  observations.add("b", {"no"}, 3 * quarter);
  const AuditResult result = audit(observations, Budget(1, mpq_class(1, 10'000)));
  CHECK(result.violation);
  CHECK(result.claimed_delta == 1e-4);
  CHECK(result.epsilon_lower_bound == Approx(std::log(3 - 4e-4)).margin(1e-6));
  CHECK(result.curve.front().delta == 0);
  CHECK(result.curve.back().delta == 1);
  for (const CurvePoint& point : result.curve) {
    CHECK(point.epsilon == Approx(std::log(std::max(1.0, 3 - 4 * point.delta))).margin(1e-6));
  }
  CHECK_FALSE(audit(observations, Budget(1, mpq_class(1, 10))).violation);
}

TEST_CASE("a leak is found in either direction and in any pair", "[AUDIT-CONFIDENCE]") {
  const int leaky = GENERATE(0, 2);
  const Observations observations = log_of(
      [&](int input, Dice& dice) {
        return Cells{input == leaky && dice.chance(0.05) ? Cell("oops") : Cell(dice.below(10))};
      },
      3000, 1, 4);
  const AuditResult result =
      audit(observations, Budget(1, 0), {.pairs = {{"0", "1"}, {"1", "2"}, {"2", "1"}}});
  CHECK(result.violation);
  CHECK(result.witness->event == R"(x is "oops")");
  CHECK(result.witness->likelier.input == std::to_string(leaky));
  CHECK(result.pairs.size() == 2);
  CHECK(result.inputs.size() == 3);
}

TEST_CASE("too few rows, or rows all alike, show nothing", "[AUDIT-BLIND-SPOT]") {
  const AuditResult few =
      audit(log_of([](int input, Dice&) { return Cells{input}; }, GENERATE(1, 2, 3)), Budget(1, 0));
  CHECK(few.epsilon_lower_bound == 0);
  CHECK(few.blind_spot.probability == 1);
  const AuditResult alike = audit(log_of([](int, Dice&) { return Cells{5}; }, 100), Budget(1, 0));
  CHECK_FALSE(alike.violation);
  CHECK_FALSE(alike.witness);
}

TEST_CASE("an audit that makes no sense is refused") {
  const auto log = [](int inputs) {
    return log_of([](int input, Dice&) { return Cells{input}; }, 5, 1, inputs);
  };
  const Budget claim(1, 0);
  CHECK_THROWS_WITH(audit(log(0), claim), Contains("no rows"));
  CHECK_THROWS_WITH(audit(log(1), claim), Contains("all rows have input '0'"));
  CHECK_THROWS_WITH(audit(log(3), claim), Contains("3 inputs ('0', '1', '2')"));
  CHECK_THROWS_WITH(audit(log(2), claim, {.pairs = {{"0", "7"}}}),
                    Contains("no row has input '7'"));
  CHECK_THROWS_WITH(audit(log(2), claim, {.pairs = {{"0", "0"}}}), Contains("itself"));
  for (const double confidence : {0.4, 1.0, std::nan("")}) {
    CHECK_THROWS_WITH(audit(log(2), claim, {.confidence = confidence}), Contains("confidence"));
  }
}

TEST_CASE("a checkpoint can abandon an audit") {
  const Observations observations = log_of([](int input, Dice&) { return Cells{input}; }, 50);
  int calls = 0;
  const auto give_up = [&calls] {
    if (++calls == 5) {
      throw std::runtime_error("interrupted");
    }
  };
  CHECK_THROWS_WITH(audit(observations, Budget(1, 0), {.checkpoint = give_up}), "interrupted");
}

/// Requires a violation of ε = 1 in `rows` runs, and returns its event.
std::string leak_in(const Mechanism& mechanism, int rows = 4000, const mpq_class& delta = 0) {
  const AuditResult result = audit(log_of(mechanism, rows), Budget(1, delta));
  INFO(result.epsilon_lower_bound << " from " << (result.witness ? result.witness->event : ""));
  REQUIRE(result.violation);
  return result.witness->event;
}

TEST_CASE("the search finds leaks in one column", "[AUDIT-SEARCH]") {
  SECTION("at the edge of a support") {
    CHECK(leak_in([](int input, Dice& dice) {
            return Cells{dice.below(input == 0 ? 100 : 103)};
          }) == "x >= 100");
  }
  SECTION("in a tail") {
    leak_in([](int input, Dice& dice) { return Cells{coarse(0.7 * input + dice.normal())}; },
            20'000);
  }
  SECTION("in the middle") {
    CHECK(leak_in([](int input, Dice& dice) {
            return Cells{input == 1 && dice.chance(0.05) ? 0.25 : coarse(dice.normal())};
          }).find("0.2") != std::string::npos);
  }
  SECTION("in the low bits of a double") {
    CHECK_THAT(leak_in([](int input, Dice& dice) { return Cells{input + dice.laplace(1)}; }),
               Contains("x is not a multiple of 2^-5"));
  }
  SECTION("in a remainder") {
    CHECK_THAT(leak_in([](int input, Dice& dice) {
                 return Cells{1 + input + 15 * dice.below(1'000'000)};
               }),
               Contains("x mod 15"));
  }
  SECTION("in the last digits of a huge whole number") {
    CHECK_THAT(leak_in([](int input, Dice& dice) {
                 return Cells{4'000'000'000'000'000'000 + dice.below(input == 0 ? 100 : 110)};
               }),
               Contains("x mod 1000000 >= 100"));
  }
  SECTION("spread over many labels") {
    CHECK_THAT(leak_in(
                   [](int input, Dice& dice) {
                     return Cells{label_number(2 * dice.below(200) +
                                               (dice.chance(0.9) ? input : 1 - input))};
                   },
                   8000, mpq_class(1, 10)),
               Contains("x is one of \"word "));
  }
}

TEST_CASE("the search finds leaks that no single column shows", "[AUDIT-SEARCH]") {
  SECTION("shared noise") {
    CHECK_THAT(leak_in([](int input, Dice& dice) {
                 const std::int64_t noise = dice.discrete_laplace(1000);
                 return Cells{noise + 2 * std::int64_t{input}, noise};
               }),
               Contains("x - y"));
  }
  SECTION("correlated noise") {
    CHECK_THAT(leak_in([](int input, Dice& dice) {
                 const double noise = 100 * dice.normal();
                 return Cells{coarse(noise + 3 * input + dice.normal()), 0, coarse(-2 * noise)};
               }),
               Contains("1*x + 0.5") && Contains("*z"));
  }
  SECTION("labels that agree") {
    CHECK_THAT(leak_in([](int input, Dice& dice) {
                 const std::int64_t first = dice.below(2);
                 return Cells{label_number(first), label_number(first ^ input)};
               }),
               Contains("x") && Contains("y"));
  }
  SECTION("a little in each of eight columns") {
    leak_in(
        [](int input, Dice& dice) {
          Cells row;
          for (int column = 0; column < 8; ++column) {
            row.emplace_back(label_number(dice.chance(0.6) ? input : 1 - input));
          }
          return row;
        },
        8000);
  }
}

}  // namespace
}  // namespace sidehush::test_logs
