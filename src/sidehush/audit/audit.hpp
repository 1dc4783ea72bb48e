#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <sidehush/accounting/budget.hpp>
#include <sidehush/audit/observations.hpp>

namespace sidehush {

/// The labels of two inputs that the caller knows to be neighbours. Both directions are tested.
struct InputPair {
  std::string first;
  std::string second;
};

struct AuditOptions {
  /// The neighbouring inputs. May be left empty if there are exactly two inputs.
  std::vector<InputPair> pairs{};
  /// The probability that the bound and the whole curve are true, over all pairs. From 0.5 to
  /// just under 1.
  double confidence = 0.95;
  /// Varies the random split of the rows. Trying seeds until one flags voids the confidence.
  std::uint64_t seed = 0;
  /// Called now and then on the calling thread. Throw from it to abandon the audit.
  std::function<void()> checkpoint{};
};

/// How often one input gave the witness event, on the rows that the search never saw.
struct EventFrequency {
  std::string input;
  std::uint64_t hits = 0;
  std::uint64_t rows = 0;
  /// The confidence limit on the event's probability: lower for `likelier`, upper for `rarer`.
  double limit = 0;
};

/// One bar of a WitnessPlot. Index 0 is the witness's likelier input and index 1 its rarer one.
struct WitnessBar {
  /// "190", "200 to 249", a user's label, "(empty)" or "(other)".
  std::string label;
  /// The bar's rows, and those of them that lie in the event.
  std::array<std::uint64_t, 2> rows{};
  std::array<std::uint64_t, 2> in_event{};
};

/// All rows of the witness's two inputs, in at most 40 bars along the quantity that the event
/// tests first. Numeric bars come first, ascending; all but the outer two are equally wide.
struct WitnessPlot {
  /// A column's name, or a phrase such as "length_0 - length_1".
  std::string axis;
  std::vector<WitnessBar> bars;
};

/// The event that gave the bound.
struct Witness {
  /// In plain words, such as "length >= 217". It quotes users' column names and labels unescaped.
  std::string event;
  EventFrequency likelier;
  EventFrequency rarer;
  WitnessPlot plot;
};

/// Violations that this many rows could have missed even if the search had chosen the best event.
/// Spec: AUDIT-BLIND-SPOT
struct BlindSpot {
  /// A loss up to this, on an event that one input gives half the time. Infinite if no loss on
  /// such an event was sure to be flagged.
  double epsilon = 0;
  /// An outcome that only one input gives, with a probability up to this. At most 1.
  double probability = 0;
};

/// The mechanism is not (e, delta)-DP for any e below `epsilon`.
struct CurvePoint {
  double delta = 0;
  double epsilon = 0;
};

/// An input of the audit and its number of rows.
struct AuditedInput {
  std::string label;
  std::uint64_t rows = 0;
};

struct AuditResult {
  /// Whether the bound exceeds the claimed epsilon. False never means that the claim is true.
  bool violation = false;
  /// A lower bound, at the claimed delta, on the mechanism's epsilon. Finite and at least 0.
  double epsilon_lower_bound = 0;
  /// Absent if the search found no event that one input gave more often than the other.
  std::optional<Witness> witness;
  BlindSpot blind_spot;
  /// By ascending delta, from 0 to 1; it passes through the bound at the claimed delta.
  std::vector<CurvePoint> curve;

  /// What was asked, for reports.
  double claimed_epsilon = 0;
  double claimed_delta = 0;
  double confidence = 0;
  std::uint64_t seed = 0;
  std::vector<InputPair> pairs;
  std::vector<AuditedInput> inputs;
};

/// Tests the claim that the mechanism behind `observations` is differentially private, taking each
/// input's rows to be independent runs whose number did not depend on their outcomes.
/// Throws std::invalid_argument if the pairs are unclear, name an input without rows or pair an
/// input with itself, or if the confidence is out of range.
/// Spec: AUDIT-CONFIDENCE, AUDIT-ORDER-FREE
[[nodiscard]] AuditResult audit(const Observations& observations, const Budget& claim,
                                const AuditOptions& options = {});

}  // namespace sidehush
