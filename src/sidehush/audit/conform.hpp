#pragma once

#include <sidehush/accounting/integer_law.hpp>
#include <sidehush/audit/observations.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace sidehush {

struct ConformOptions {
  /// The highest chance of a false `deviates`, strictly between 0 and 1.
  double alpha = 0.001;
  /// What to subtract from each input's observations, such as its unpadded length.
  std::map<std::string, std::int64_t> bases{};
  /// The base of inputs that `bases` leaves out. With no bases at all it is 0.
  std::optional<std::int64_t> default_base{};
};

/// A set of values whose count is far from what the law expects.
struct Deviation {
  std::string event;                 ///< In words, of the value less its base.
  std::optional<std::string> input;  ///< The input whose rows were counted; none for all rows.
  std::uint64_t observed = 0;
  double expected = 0;
  double p_value = 1;  ///< Corrected for every event that was tried.
};

/// One bar of the picture of the data against the law.
struct ConformBin {
  std::int64_t first = 0;
  std::int64_t last = 0;
  std::uint64_t observed = 0;
  double expected = 0;
};

struct ConformResult {
  bool conforms = true;  ///< Whether p_value > alpha: no deviation was found.
  double p_value = 1;
  double alpha = 0;
  std::uint64_t rows = 0;
  /// Up to five events with a p-value of at most alpha, the strongest first.
  std::vector<Deviation> deviations;
  /// Up to 60 adjacent bins of equal width over the bulk of the data and of the law.
  std::vector<ConformBin> bins;
};

/// Tests whether independent observations, less their base, follow `law`. The p-value is valid
/// for any number of rows. Throws std::invalid_argument unless there is one column of numbers, at
/// least one row, and a base for every input or for none.
/// Spec: CONFORM-LEVEL, CONFORM-EVENTS
[[nodiscard]] ConformResult conform(const Observations& observations, const IntegerLaw& law,
                                    const ConformOptions& options = {});

}  // namespace sidehush
