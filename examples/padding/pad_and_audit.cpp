// Pads two messages of different lengths many times, and audits what an observer would see.

#include <sidehush/accounting/rational.hpp>
#include <sidehush/audit/audit.hpp>
#include <sidehush/mechanisms/padding.hpp>

#include <iostream>

int main() {
  const sidehush::Budget budget(1, sidehush::parse_rational("1e-4"));
  // Seeded so that the example repeats. Real padding takes SystemRandom.
  sidehush::SeededRandom source(1);

  // The lengths are 27 bytes apart, so a sensitivity of 9 is too small.
  for (const int sensitivity : {27, 9}) {
    const sidehush::Padder padder({sidehush::PaddingLaw::kTruncated, budget, sensitivity});
    sidehush::Observations seen({"length"});
    for (int run = 0; run < 20'000; ++run) {
      seen.add("android", {static_cast<std::int64_t>(190 + padder.draw(source))});
      seen.add("ios", {static_cast<std::int64_t>(217 + padder.draw(source))});
    }
    const sidehush::AuditResult result = sidehush::audit(seen, budget);
    std::cout << "sensitivity " << sensitivity << ": "
              << (result.violation ? "violation" : "no violation found") << '\n';
  }
}
