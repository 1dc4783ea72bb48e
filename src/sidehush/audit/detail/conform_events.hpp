#pragma once

#include <sidehush/accounting/integer_law.hpp>

#include <string>
#include <vector>

namespace sidehush::detail {

/// The values in `range` that leave `residue` when divided by `modulus`.
struct LawEvent {
  IntegerRange range;
  unsigned modulus = 1;
  unsigned residue = 0;
  double probability = 0;
  double complement = 0;  ///< 1 − probability, without the cancellation.
  double weight = 0;      ///< The event's share of the false-alarm rate.
};

/// The five families of CONFORM-EVENTS get this share each. The fifth is the range of the data.
inline constexpr double kFamilyWeight = 1.0 / 5;

[[nodiscard]] LawEvent range_event(const IntegerLaw& law, const IntegerRange& range, double weight);

/// The least k with Pr[X ≤ k] above `level`, near enough: the events only have to be fixed by the
/// law.
[[nodiscard]] mpz_class rough_quantile(const IntegerLaw& law, double level);

/// Quantile cells, tails and central ranges, and residue classes: three families, chosen from the
/// law and the number of rows alone.
/// Spec: CONFORM-EVENTS
[[nodiscard]] std::vector<LawEvent> law_events(const IntegerLaw& law, std::uint64_t rows);

/// How the description of a residue class starts.
inline constexpr std::string_view kResiduePrefix = "value mod";

[[nodiscard]] std::string describe(const LawEvent& event);

}  // namespace sidehush::detail
