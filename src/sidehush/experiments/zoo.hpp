#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/accounting/integer_law.hpp>
#include <sidehush/audit/audit.hpp>
#include <sidehush/audit/conform.hpp>
#include <sidehush/audit/detail/sampled.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace sidehush {

/// A mechanism of the zoo. The auditor is given `claim` and what `build` returns, and nothing else.
struct Specimen {
  std::string name;
  std::string summary;
  bool broken = false;
  Budget claim;
  /// The runs of each input in the final count.
  std::uint64_t samples = 0;
  std::function<detail::SampleSource()> build;
  /// The law that the output on the first input is said to follow, if it is said to follow one.
  std::function<IntegerLaw()> law{};
};

/// The specimens with these names, in that order; all of them if there are no names.
/// Throws std::invalid_argument for an unknown name.
[[nodiscard]] std::vector<Specimen> zoo_specimens(const std::vector<std::string>& names = {});

struct ZooOptions {
  double confidence = 0.95;
  std::uint64_t seed = 0;
  /// In place of each specimen's own number.
  std::optional<std::uint64_t> samples{};
};

struct ZooResult {
  std::string name;
  bool broken = false;
  std::uint64_t samples = 0;
  AuditResult audit;
  std::optional<ConformResult> conformance;
  double seconds = 0;

  [[nodiscard]] bool deviates() const { return conformance && !conformance->conforms; }
  [[nodiscard]] bool flagged() const { return audit.violation || deviates(); }
};

/// A correct specimen is flagged with probability at most 1 − confidence.
/// Spec: ZOO-VERDICTS
[[nodiscard]] ZooResult examine(const Specimen& specimen, const ZooOptions& options);

}  // namespace sidehush
