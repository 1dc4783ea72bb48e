#include <catch2/catch.hpp>
#include <sidehush/experiments/word_counts.hpp>

namespace sidehush {
namespace {

TEST_CASE("counts survive a counter's wrapping, and values far from the centre") {
  const std::vector<std::pair<std::int64_t, std::uint64_t>> expected{
      {std::numeric_limits<std::int64_t>::min(), 2},
      {100 - 32769, 1},
      {100 - 32768, 255},
      {0, 256},
      {100, 1000},
      {100 + 32767, 257},
      {100 + 32768, 300}};
  WordCounts<std::uint8_t> counts(100);
  for (const auto& [value, times] : expected) counts.add(std::vector<std::int64_t>(times, value));
  const auto sorted = std::move(counts).sorted();
  CHECK(sorted == expected);
}

}  // namespace
}  // namespace sidehush
