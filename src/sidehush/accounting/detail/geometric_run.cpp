#include <sidehush/accounting/detail/geometric_run.hpp>

#include <algorithm>

namespace sidehush::detail {

std::optional<IntegerRange> intersect(const IntegerRange& a, const IntegerRange& b) {
  IntegerRange both = a;
  if (b.first && (!both.first || *b.first > *both.first)) both.first = b.first;
  if (b.last && (!both.last || *b.last < *both.last)) both.last = b.last;
  if (both.first && both.last && *both.first > *both.last) return std::nullopt;
  return both;
}

Enclosure log_mass(const GeometricRun& run, const IntegerRange& range, Precision precision) {
  // Summing from the heavy end keeps every term at most 1, whatever the slope.
  const mpz_class& heavy_end = run.slope > 0 ? range.last.value() : range.first.value();
  Enclosure log_heaviest = (*run.log_factor)(precision) + (run.offset + run.slope * heavy_end);
  const Enclosure decay(-abs(run.slope), precision);
  if (!range.first || !range.last) return log_heaviest - log(-expm1(decay));

  const mpz_class terms = *range.last - *range.first + 1;
  if (terms == 1) return log_heaviest;
  if (run.slope == 0) return log_heaviest + log(Enclosure(terms, precision));
  return log_heaviest + log(expm1(decay * terms) / expm1(decay));
}

Real residue_probability(const IntegerLaw& law, unsigned modulus, unsigned residue) {
  // With k = modulus·j + residue, each run is again geometric in j.
  std::vector<GeometricRun> runs = law.runs();
  for (GeometricRun& run : runs) {
    run.offset += run.slope * residue;
    run.slope *= modulus;
    if (auto& first = run.range.first) {
      *first -= residue;
      mpz_cdiv_q_ui(first->get_mpz_t(), first->get_mpz_t(), modulus);
    }
    if (auto& last = run.range.last) {
      *last -= residue;
      mpz_fdiv_q_ui(last->get_mpz_t(), last->get_mpz_t(), modulus);
    }
  }
  return IntegerLaw(std::move(runs)).probability({});
}

}  // namespace sidehush::detail
