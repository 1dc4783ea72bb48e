#pragma once

#include <sidehush/audit/conform.hpp>
#include <sidehush/audit/detail/conform_events.hpp>

namespace sidehush::detail {

/// The observations of one input, or of all, less their bases.
struct Residuals {
  std::optional<std::string> input;
  std::map<std::int64_t, std::uint64_t> counts;  ///< Of the whole values.
  std::uint64_t fractional = 0;                  ///< Rows that are not whole numbers.
  std::uint64_t rows = 0;
};

/// All rows together, followed by each input's if there are several.
[[nodiscard]] std::vector<Residuals> residuals_of(const Observations& observations,
                                                  const ConformOptions& options);

/// Counts the rows in an event without another pass over the values.
class EventCounter {
 public:
  explicit EventCounter(const Residuals& residuals);
  [[nodiscard]] std::uint64_t count(const LawEvent& event) const;

 private:
  /// A common multiple of every modulus that an event uses.
  static constexpr std::int64_t kPeriod = 240;

  [[nodiscard]] std::uint64_t count_below(const mpz_class& value) const;

  std::vector<std::int64_t> values_;
  std::vector<std::uint64_t> rows_before_{0};
  std::vector<std::uint64_t> rows_by_residue_ = std::vector<std::uint64_t>(kPeriod);
};

}  // namespace sidehush::detail
