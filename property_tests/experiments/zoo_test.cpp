// A small, seeded run of the whole zoo. docs/zoo.md has the full one.

#include <sidehush/experiments/zoo.hpp>

#include <catch2/catch.hpp>

#include <algorithm>

namespace sidehush {

TEST_CASE("every broken specimen is flagged", "[ZOO-VERDICTS][statistical]") {
  for (const Specimen& specimen : zoo_specimens()) {
    if (!specimen.broken) continue;
    // These two pass their claim by little, and only on rare events. With a million samples, only
    // half of the seeds flag svt-3.
    std::uint64_t samples = 150'000;
    if (specimen.name == "svt-3") samples = 10'000'000;
    if (specimen.name == "svt-4") samples = 1'000'000;
    INFO(specimen.name);
    CHECK(examine(specimen, {.confidence = 0.9, .samples = samples}).flagged());
  }
}

// Each is flagged once in 10^6 seeds at most.
TEST_CASE("no correct specimen is flagged", "[ZOO-VERDICTS][statistical]") {
  for (const Specimen& specimen : zoo_specimens()) {
    if (specimen.broken) continue;
    const std::uint64_t samples = std::min<std::uint64_t>(specimen.samples / 20, 50'000);
    INFO(specimen.name);
    CHECK_FALSE(examine(specimen, {.confidence = 1 - 1e-6, .samples = samples}).flagged());
  }
}

}  // namespace sidehush
