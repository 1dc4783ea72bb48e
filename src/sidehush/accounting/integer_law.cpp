#include <sidehush/accounting/integer_law.hpp>

#include <sidehush/accounting/detail/geometric_run.hpp>

#include <algorithm>
#include <stdexcept>

namespace sidehush {
namespace {

using Runs = std::vector<detail::GeometricRun>;

Runs runs_within(const Runs& runs, const IntegerRange& range) {
  Runs kept;
  for (const detail::GeometricRun& run : runs) {
    if (auto part = detail::intersect(run.range, range)) {
      kept.push_back({std::move(*part), run.log_factor, run.offset, run.slope});
    }
  }
  return kept;
}

Enclosure log_total_mass(const Runs& runs, Precision precision) {
  if (runs.empty()) return log(Enclosure(0, precision));
  std::vector<Enclosure> logs;
  logs.reserve(runs.size());
  for (const auto& run : runs) logs.push_back(detail::log_mass(run, run.range, precision));
  Enclosure largest = logs.front();
  for (const Enclosure& term : logs) largest = max(largest, term);
  Enclosure scaled_total(0, precision);
  for (const Enclosure& term : logs) scaled_total = scaled_total + exp(term - largest);
  return largest + log(scaled_total);
}

}  // namespace

IntegerLaw IntegerLaw::from_weights(const std::map<mpz_class, mpq_class>& weights) {
  mpq_class total = 0;
  for (const auto& [value, weight] : weights) {
    if (weight < 0)
      throw std::invalid_argument("the weight of " + value.get_str() + " is negative");
    total += weight;
  }
  if (total == 0) throw std::invalid_argument("a law needs a weight above 0");
  Runs runs;
  for (const auto& [value, weight] : weights) {
    if (weight == 0) continue;
    const mpq_class share = weight / total;
    const Real log_share = [share](Precision precision) {
      return log(Enclosure(share, precision));
    };
    runs.push_back({{value, value}, std::make_shared<Real>(log_share), 0, 0});
  }
  return IntegerLaw(std::move(runs));
}

IntegerLaw IntegerLaw::shifted(const mpz_class& amount) const {
  Runs runs = runs_;
  for (detail::GeometricRun& run : runs) {
    if (run.range.first) *run.range.first += amount;
    if (run.range.last) *run.range.last += amount;
    run.offset -= run.slope * amount;
  }
  return IntegerLaw(std::move(runs));
}

IntegerLaw IntegerLaw::clamped_below(const mpz_class& floor) const {
  const IntegerRange raised{{}, floor};
  Runs runs = runs_within(runs_, {floor + 1, {}});
  if (!runs_within(runs_, raised).empty()) {
    runs.insert(runs.begin(),
                {{floor, floor}, std::make_shared<Real>(log_probability(raised)), 0, 0});
  }
  return IntegerLaw(std::move(runs));
}

Real IntegerLaw::probability(const IntegerRange& range) const {
  return [runs = runs_within(runs_, range)](Precision precision) {
    Enclosure total(0, precision);
    for (const auto& run : runs) total = total + exp(detail::log_mass(run, run.range, precision));
    return total;
  };
}

Real IntegerLaw::log_probability(const IntegerRange& range) const {
  return [runs = runs_within(runs_, range)](Precision precision) {
    return log_total_mass(runs, precision);
  };
}

bool IntegerLaw::can_give(const mpz_class& k) const { return !runs_within(runs_, {k, k}).empty(); }

}  // namespace sidehush
