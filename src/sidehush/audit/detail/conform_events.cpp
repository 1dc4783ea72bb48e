#include <sidehush/audit/detail/conform_events.hpp>

#include <sidehush/accounting/detail/geometric_run.hpp>
#include <sidehush/accounting/detail/least_passing.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace sidehush::detail {
namespace {

constexpr Precision kEventPrecision = 128;
constexpr std::size_t kFinestLevel = 6;
constexpr std::size_t kFinestCells = std::size_t{1} << kFinestLevel;
constexpr std::array<unsigned, 7> kEventModuli{2, 3, 4, 5, 8, 10, 16};

double as_probability(const Real& x) { return std::min(1.0, x(kEventPrecision).upper_double()); }

/// Cells of about equal mass, at every level from halves to 64ths. Each level gets an equal share,
/// which its cells split by their mass.
void add_cells(std::vector<LawEvent>& events, const IntegerLaw& law,
               const std::vector<mpz_class>& cuts) {
  for (std::size_t step = 1; step < kFinestCells; step *= 2) {
    IntegerRange cell;
    for (std::size_t end = step; end <= kFinestCells; end += step) {
      cell.last = end < kFinestCells ? std::optional(cuts[end - 1]) : std::nullopt;
      if (cell.first && cell.last && *cell.first > *cell.last) continue;
      LawEvent& event = events.emplace_back(range_event(law, cell, 0));
      event.weight = kFamilyWeight * event.probability / kFinestLevel;
      if (cell.last) cell.first = *cell.last + 1;
    }
  }
}

/// Both tails and what lies between them, at masses of 1/4, 1/8, … down to about 1/rows.
void add_tails(std::vector<LawEvent>& events, const IntegerLaw& law, std::uint64_t rows) {
  const int depths = std::clamp(static_cast<int>(std::bit_width(rows)), 1, 40);
  const double weight = kFamilyWeight / (3 * depths);
  for (int depth = 0; depth < depths; ++depth) {
    const double tail = std::ldexp(0.25, -depth);
    const mpz_class low = rough_quantile(law, tail);
    const mpz_class high = rough_quantile(law, 1 - tail);
    events.push_back(range_event(law, {{}, low - 1}, weight));
    events.push_back(range_event(law, {low, high}, weight));
    events.push_back(range_event(law, {high + 1, {}}, weight));
  }
}

void add_residues(std::vector<LawEvent>& events, const IntegerLaw& law) {
  for (const unsigned modulus : kEventModuli) {
    std::vector<double> masses(modulus);
    for (unsigned residue = 0; residue < modulus; ++residue) {
      masses[residue] = as_probability(residue_probability(law, modulus, residue));
    }
    for (unsigned residue = 0; residue < modulus; ++residue) {
      double others = 0;
      for (unsigned other = 0; other < modulus; ++other)
        others += other == residue ? 0 : masses[other];
      const double weight = kFamilyWeight / static_cast<double>(kEventModuli.size() * modulus);
      events.push_back({{}, modulus, residue, masses[residue], std::min(1.0, others), weight});
    }
  }
}

}  // namespace

LawEvent range_event(const IntegerLaw& law, const IntegerRange& range, double weight) {
  const double probability = as_probability(law.probability(range));
  double complement = 1 - probability;
  if (probability > 0.5) {
    complement = (range.first ? as_probability(law.below(*range.first)) : 0) +
                 (range.last ? as_probability(law.probability({*range.last + 1, {}})) : 0);
  }
  return {.range = range, .probability = probability, .complement = complement, .weight = weight};
}

mpz_class rough_quantile(const IntegerLaw& law, double level) {
  const auto reached = [&](const mpz_class& k) { return as_probability(law.below(k + 1)) > level; };
  // The search is quickest from near the law's middle, which is an end of its middle run.
  const IntegerRange& middle = law.runs()[law.runs().size() / 2].range;
  const mpz_class start = middle.first ? *middle.first : middle.last.value();
  if (reached(start))
    return start - least_passing([&](const mpz_class& n) { return !reached(start - n - 1); });
  return start + least_passing([&](const mpz_class& n) { return reached(start + n); });
}

std::vector<LawEvent> law_events(const IntegerLaw& law, std::uint64_t rows) {
  std::vector<mpz_class> cuts;
  for (std::size_t i = 1; i < kFinestCells; ++i) {
    cuts.push_back(rough_quantile(law, static_cast<double>(i) / kFinestCells));
  }
  std::vector<LawEvent> events;
  add_cells(events, law, cuts);
  add_tails(events, law, rows);
  add_residues(events, law);
  return events;
}

std::string describe(const LawEvent& event) {
  const auto& [first, last] = event.range;
  if (event.modulus > 1)
    return fmt::format("{} {} = {}", kResiduePrefix, event.modulus, event.residue);
  if (first && last && *first == *last) return "value = " + first->get_str();
  if (first && last) return fmt::format("{} ≤ value ≤ {}", first->get_str(), last->get_str());
  if (first) return "value ≥ " + first->get_str();
  return last ? "value ≤ " + last->get_str() : "any value";
}

}  // namespace sidehush::detail
