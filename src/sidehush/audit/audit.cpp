#include <sidehush/audit/audit.hpp>

#include <algorithm>
#include <iterator>
#include <set>
#include <stdexcept>
#include <utility>

#include <sidehush/audit/detail/plot.hpp>
#include <sidehush/audit/detail/search.hpp>
#include <sidehush/audit/detail/verdict.hpp>

namespace sidehush {
namespace {

using detail::Candidate;
using detail::Goal;

/// Keeps the search of one pair to a few seconds, however many distinct rows there are.
constexpr std::size_t kSearchWorkPerPair = 16'000'000;

/// How many events are tested for each goal at the claimed δ.
constexpr std::size_t kEventsPerClaimGoal = 3;

std::string quoted_list(std::vector<std::string> labels) {
  for (std::string& label : labels) {
    label = detail::quoted_label(label);
  }
  return detail::short_list(labels);
}

InputPair only_pair(const std::vector<std::string>& inputs) {
  if (inputs.size() == 1) {
    throw std::invalid_argument("an audit compares two inputs, but all rows have input " +
                                quoted_list(inputs));
  }
  if (inputs.size() > 2) {
    throw std::invalid_argument("there are " + std::to_string(inputs.size()) + " inputs (" +
                                quoted_list(inputs) + "): say which pairs are neighbours");
  }
  return {inputs[0], inputs[1]};
}

/// The pairs to audit, each once, in an order that does not depend on how they were given.
std::vector<InputPair> checked_pairs(const Observations& observations,
                                     const std::vector<InputPair>& given) {
  const std::vector<std::string> inputs = observations.inputs();
  if (inputs.empty()) {
    throw std::invalid_argument("there are no rows to audit");
  }
  std::set<std::pair<std::string, std::string>> distinct;
  for (const InputPair& pair : given.empty() ? std::vector{only_pair(inputs)} : given) {
    for (const std::string& label : {pair.first, pair.second}) {
      if (observations.rows(label) == 0) {
        throw std::invalid_argument("no row has input " + detail::quoted_label(label) +
                                    "; the inputs are " + quoted_list(inputs));
      }
    }
    if (pair.first == pair.second) {
      throw std::invalid_argument("input " + detail::quoted_label(pair.first) +
                                  " is paired with itself");
    }
    distinct.insert(std::minmax(pair.first, pair.second));
  }
  std::vector<InputPair> pairs;
  pairs.reserve(distinct.size());
  for (const auto& [first, second] : distinct) {
    pairs.push_back({first, second});
  }
  return pairs;
}

std::vector<AuditedInput> inputs_in(const std::vector<InputPair>& pairs,
                                    const Observations& observations) {
  std::set<std::string> labels;
  for (const InputPair& pair : pairs) {
    labels.insert({pair.first, pair.second});
  }
  std::vector<AuditedInput> inputs;
  inputs.reserve(labels.size());
  for (const std::string& label : labels) {
    inputs.push_back({label, observations.rows(label)});
  }
  return inputs;
}

/// A cautious and a bold goal at the claimed δ, in that order; the others fill in the curve.
std::vector<Goal> goals_for(double claimed_delta, double confidence) {
  std::vector<Goal> goals{{claimed_delta, 1.5, confidence}, {claimed_delta, 0.25, confidence}};
  for (const double delta : {0.0, 0.03, 0.2}) {
    if (delta != claimed_delta) {
      goals.push_back({delta, 1, confidence});
    }
  }
  return goals;
}

/// One audit's rows, packed and split.
class SplitLog {
 public:
  SplitLog(const Observations& observations, const AuditResult& asked,
           std::function<void()> checkpoint)
      : asked_(asked), checkpoint_(std::move(checkpoint)), schema_{observations.columns(), {}} {
    for (const AuditedInput& input : asked.inputs) {
      checkpoint_();
      all_.push_back(packed(observations, input.label));
      parts_.push_back(detail::split_rows(all_.back(), input.label, asked.seed,
                                          detail::most_search_rows(schema_, kSearchWorkPerPair)));
    }
  }

  /// The events to test, the most promising first. Of the test parts it reads only the sizes.
  [[nodiscard]] std::vector<Candidate> choose_events() const {
    const std::vector<Goal> goals = goals_for(asked_.claimed_delta, asked_.confidence);
    std::vector<Candidate> found;
    for (const InputPair& pair : asked_.pairs) {
      std::ranges::move(
          detail::search_pair(schema_, {search_input(pair.first), search_input(pair.second)}, goals,
                              checkpoint_),
          std::back_inserter(found));
    }
    std::vector<Candidate> chosen;
    for (const Goal& goal : goals) {
      std::ranges::stable_sort(found, std::greater{}, [&](const Candidate& c) {
        return c.forecast(goal, {test_rows(c.inputs[0]), test_rows(c.inputs[1])});
      });
      const std::size_t wanted = goal.delta == asked_.claimed_delta ? kEventsPerClaimGoal : 1;
      for (const Candidate& next : std::span(found).first(std::min(wanted, found.size()))) {
        if (std::ranges::none_of(chosen, [&](const Candidate& c) { return c.resembles(next); })) {
          chosen.push_back(next);
        }
      }
    }
    return chosen;
  }

  [[nodiscard]] Witness count_on_test_rows(const Candidate& candidate) const {
    checkpoint_();
    const auto frequency = [&](std::size_t input) {
      const detail::Rows& rows = parts_[input].test;
      return EventFrequency{asked_.inputs[input].label, candidate.event.hits(rows), rows.total()};
    };
    return {candidate.event.describe(),
            frequency(candidate.inputs[0]),
            frequency(candidate.inputs[1]),
            {}};
  }

  [[nodiscard]] WitnessPlot plot(const Candidate& candidate) const {
    detail::Pool pool;
    pool.add(all_[candidate.inputs[0]], 0);
    pool.add(all_[candidate.inputs[1]], 1);
    return detail::plot_event(candidate.event, pool);
  }

  [[nodiscard]] std::uint64_t fewest_test_rows() const {
    return std::ranges::min_element(parts_, {}, [](const auto& part) { return part.test.total(); })
        ->test.total();
  }

 private:
  detail::Rows packed(const Observations& observations, const std::string& input) {
    detail::Rows rows(schema_.columns.size());
    std::vector<double> cells(rows.width());
    observations.for_each(input, [&](std::span<const Cell> row, std::uint64_t count) {
      std::ranges::transform(row, cells.begin(),
                             [this](const Cell& cell) { return schema_.symbols.pack(cell); });
      rows.append(cells, count);
    });
    return rows;
  }

  [[nodiscard]] double test_rows(std::size_t input) const {
    return static_cast<double>(parts_[input].test.total());
  }

  [[nodiscard]] detail::SearchInput search_input(const std::string& label) const {
    const auto index = static_cast<std::size_t>(
        std::ranges::lower_bound(asked_.inputs, label, {}, &AuditedInput::label) -
        asked_.inputs.begin());
    return {.index = index, .rows = &parts_[index].search, .test_rows = test_rows(index)};
  }

  const AuditResult& asked_;
  std::function<void()> checkpoint_;
  detail::Schema schema_;
  std::vector<detail::Rows> all_;
  std::vector<detail::SplitRows> parts_;
};

}  // namespace

AuditResult audit(const Observations& observations, const Budget& claim,
                  const AuditOptions& options) {
  AuditResult result = detail::blank_result(claim, options.confidence, options.seed);
  result.pairs = checked_pairs(observations, options.pairs);
  result.inputs = inputs_in(result.pairs, observations);

  const SplitLog log(observations, result, options.checkpoint ? options.checkpoint : [] {});
  const std::vector<Candidate> chosen = log.choose_events();
  std::vector<Witness> counted;
  counted.reserve(chosen.size());
  for (const Candidate& candidate : chosen) {
    counted.push_back(log.count_on_test_rows(candidate));
  }
  const std::size_t witness =
      detail::reach_verdict(std::move(counted), log.fewest_test_rows(), claim, result);
  if (result.witness) {
    result.witness->plot = log.plot(chosen[witness]);
  }
  return result;
}

}  // namespace sidehush
