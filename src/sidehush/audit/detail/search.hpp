#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include <sidehush/audit/detail/pool.hpp>
#include <sidehush/audit/detail/split.hpp>

// The search guesses which events will give a high bound. Its estimates are heuristic: a poor
// guess costs power, never confidence.

namespace sidehush::detail {

/// What an event is wanted for.
struct Goal {
  double delta = 0;
  /// By how many standard errors to distrust the counts that the event was chosen on.
  double caution = 0;
  /// Of the test to come, whose limits widen with it.
  double confidence = 0;
};

/// Predicts e^bound for an event from its counts so far. Index 0 is the likelier input.
class Forecast {
 public:
  Forecast(const Goal& goal, const Weights& rows, const Weights& test_rows);

  [[nodiscard]] double operator()(const Weights& hits) const;

 private:
  double delta_;
  Weights rows_;
  Weights spread_{};
  double unseen_;
};

/// An event that one input seems to give more often than another. Index 0 is the likelier one.
struct Candidate {
  Event event;
  std::array<std::size_t, 2> inputs{};
  Weights hits{};
  Weights rows{};
  /// Further caution, for the freedom that the search had in choosing it.
  double complexity = 0;

  [[nodiscard]] double forecast(const Goal& goal, const Weights& test_rows) const;
  /// Whether the two are, for all that the counts show, one event.
  [[nodiscard]] bool resembles(const Candidate& other) const;
};

/// One input as the search sees it: of the test part, only its size.
struct SearchInput {
  std::size_t index = 0;
  const SearchRows* rows = nullptr;
  double test_rows = 0;
};

/// Distinct candidates for each goal, in both directions.
/// Spec: AUDIT-SEARCH
[[nodiscard]] std::vector<Candidate> search_pair(const Schema& schema,
                                                 const std::array<SearchInput, 2>& pair,
                                                 const std::vector<Goal>& goals,
                                                 const std::function<void()>& checkpoint);

/// The most distinct rows in each of a pair's four search parts that keep the search to about
/// `work` values sorted.
[[nodiscard]] std::size_t most_search_rows(const Schema& schema, std::size_t work);

}  // namespace sidehush::detail
