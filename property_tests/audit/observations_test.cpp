#include <rapidcheck/catch.h>

#include <catch2/catch.hpp>
#include <sidehush/audit/observations.hpp>

#include <cmath>
#include <limits>
#include <map>
#include <sstream>

namespace sidehush {
namespace {

/// The rows of one input in canonical order, as "cell,cell,xCOUNT ".
std::string listing(const Observations& observations, std::string_view input) {
  std::ostringstream text;
  observations.for_each(input, [&](std::span<const Cell> row, std::uint64_t count) {
    for (const Cell& cell : row) {
      std::visit(
          [&]<class Value>(const Value& value) {
            if constexpr (std::is_same_v<Value, std::string_view>) {
              text << '"' << value << '"';
            } else if constexpr (!std::is_same_v<Value, std::monostate>) {
              text << value;
            }
          },
          cell);
      text << ',';
    }
    text << 'x' << count << ' ';
  });
  return text.str();
}

TEST_CASE("cells of every kind keep their identity and come out in order", "[AUDIT-ORDER-FREE]") {
  Observations observations({"x"});
  const auto largest = std::numeric_limits<std::int64_t>::max();
  for (const Cell& cell : std::vector<Cell>{{},
                                            "b",
                                            "",
                                            largest,
                                            largest - 1,
                                            1,
                                            1.0,
                                            "1",
                                            0,
                                            -0.0,
                                            0.5,
                                            HUGE_VAL,
                                            std::nan(""),
                                            -std::nan("7"),
                                            0x1p60,
                                            std::int64_t{1} << 60U,
                                            -largest}) {
    observations.add("a", {cell});
  }
  CHECK(listing(observations, "a") ==
        "-9223372036854775807,x1 -0,x1 0,x1 0.5,x1 1,x2 1152921504606846976,x2 "
        "9223372036854775806,x1 9223372036854775807,x1 inf,x1 "
        R"("",x1 "1",x1 "NaN",x2 "b",x1 ,x1 )");
}

TEST_CASE("merged observations count what a map counts", "[AUDIT-ORDER-FREE]") {
  using Entry = std::tuple<std::uint8_t, std::int8_t, std::uint8_t, bool>;
  rc::prop("however the rows are shared out", [](const std::vector<Entry>& entries) {
    std::vector<Observations> halves(2, Observations({"number", "label"}));
    std::map<std::string, std::map<std::pair<int, std::string>, int>> expected;
    for (const auto& [input_code, number, count, half] : entries) {
      const std::string input = std::to_string(input_code % 7);
      const std::string label = std::to_string(count % 3);
      halves[half ? 1 : 0].add(input, {number / 8, label}, count + 1U);
      expected[input][{number / 8, label}] += count + 1;
    }
    halves[0].merge(halves[1]);
    RC_ASSERT(halves[0].inputs().size() == expected.size());
    for (const auto& [input, rows] : expected) {
      std::ostringstream text;
      for (const auto& [row, count] : rows) {
        text << row.first << ",\"" << row.second << "\",x" << count << ' ';
      }
      RC_ASSERT(listing(halves[0], input) == text.str());
    }
  });
}

TEST_CASE("a copy is independent, and merging with oneself doubles") {
  Observations original({"x"});
  original.add("a", {"label"}, 3);
  Observations copy = original;
  copy.merge(copy);
  CHECK(listing(copy, "a") == R"("label",x6 )");
  CHECK(original.rows("a") == 3);
}

TEST_CASE("what is refused leaves the observations as they were") {
  using Catch::Contains;
  Observations observations({"x"});
  observations.add("b", {1}, Observations::kMaxRows);
  observations.add("unseen", {1}, 0);
  Observations more({"x"});
  more.add("a", {1});
  more.add("b", {1});
  CHECK_THROWS_WITH(observations.add("b", {2}), Contains("2^53"));
  CHECK_THROWS_WITH(observations.add("c", {2}, UINT64_MAX), Contains("2^53"));
  CHECK_THROWS_WITH(observations.add("c", {1, 2}), Contains("2 cells"));
  CHECK_THROWS_WITH(observations.merge(more), Contains("2^53"));
  CHECK_THROWS_WITH(observations.merge(Observations({"y"})), Contains("columns differ"));
  CHECK_THROWS_AS(Observations(std::vector<std::string>{}), std::invalid_argument);
  CHECK(observations.inputs() == std::vector<std::string>{"b"});
  CHECK(listing(observations, "b") == "1,x9007199254740992 ");
}

}  // namespace
}  // namespace sidehush
