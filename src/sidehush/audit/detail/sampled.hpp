#pragma once

#include <sidehush/audit/audit.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace sidehush::detail {

/// A black box that gives as many samples as are asked for.
struct SampleSource {
  std::vector<std::string> columns;
  std::vector<std::string> inputs;
  /// Neighbours, as indices into `inputs`.
  std::vector<std::array<std::size_t, 2>> pairs;
  /// Fills `cells` with independent rows, end to end. A cell is a number or kEmptyCell. It is
  /// called from several threads at once, each with its own `random`.
  std::function<void(std::size_t input, RandomSource& random, std::span<double> cells)> draw;
};

struct SampledOptions {
  /// The runs of each input on which the one chosen event is counted. Choosing it takes about as
  /// many again.
  std::uint64_t samples = 0;
  double confidence = 0;
  std::uint64_t seed = 0;
};

/// `audit` for samples too many to keep, on all cores. The result does not depend on the number of
/// cores. Its witness has no plot, and `inputs` is left empty.
/// Spec: AUDIT-SAMPLED
[[nodiscard]] AuditResult audit_sampled(const SampleSource& source, const Budget& claim,
                                        const SampledOptions& options);

}  // namespace sidehush::detail
