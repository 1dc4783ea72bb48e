#include <sidehush/audit/conform.hpp>

#include <sidehush/audit/detail/conform_events.hpp>
#include <sidehush/audit/detail/conform_sample.hpp>

#include <boost/math/special_functions/beta.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <tuple>

namespace sidehush {
namespace {

using detail::LawEvent;
using detail::Residuals;

constexpr std::size_t kDeviationsShown = 5;
constexpr std::size_t kSingleValuesTried = 200;
constexpr long kMostConformBins = 60;

/// Pr[Binomial(rows, probability) ≥ count].
double binomial_upper_tail(std::uint64_t count, std::uint64_t rows, double probability) {
  if (count == 0) return 1;
  const auto hits = static_cast<double>(count);
  const auto misses = static_cast<double>(rows - count);
  // Near or below the mean the tail is large; 1 bounds it, and is quicker for huge counts.
  if (hits <= (hits + misses) * probability) return 1;
  return boost::math::ibeta(hits, misses + 1, probability);
}

/// Tests one sample, and collects each event's corrected p-value.
class SampleTest {
 public:
  SampleTest(const Residuals& sample, double share, std::vector<Deviation>& results)
      : sample_(sample), counter_(sample), share_(share), results_(results) {}

  void test_impossible_values(const IntegerLaw& law) {
    if (sample_.fractional > 0) record("value is not a whole number", sample_.fractional, 0, 0);
    std::uint64_t outside = 0;
    std::int64_t example = 0;
    for (const auto& [value, count] : sample_.counts) {
      if (law.can_give(value)) continue;
      outside += count;
      example = value;
    }
    if (outside > 0) {
      record("value is one that the law never gives, such as " + std::to_string(example), outside,
             0, 0);
    }
  }

  void test_both_ways(const LawEvent& event) {
    if (event.weight == 0) return;
    const std::uint64_t count = counter_.count(event);
    const double too_many = binomial_upper_tail(count, sample_.rows, event.probability);
    const double too_few =
        binomial_upper_tail(sample_.rows - count, sample_.rows, event.complement);
    record(describe(event), count, event.probability,
           2 * std::min(too_many, too_few) / event.weight);
  }

  /// Every value has a share in proportion to its mass, so any of them may be tried.
  void test_frequent_values(const IntegerLaw& law) {
    std::vector<std::pair<std::uint64_t, std::int64_t>> by_count;
    by_count.reserve(sample_.counts.size());
    for (const auto& [value, count] : sample_.counts) by_count.emplace_back(count, value);
    std::sort(by_count.rbegin(), by_count.rend());
    by_count.resize(std::min(by_count.size(), kSingleValuesTried));
    for (const auto& [count, value] : by_count) {
      LawEvent event = detail::range_event(law, {value, value}, 0);
      event.weight = detail::kFamilyWeight * event.probability;
      test_both_ways(event);
    }
  }

  /// The chance of a least or greatest value this far out, by the union bound over the rows.
  void test_extremes(const IntegerLaw& law) {
    if (sample_.counts.empty()) return;
    for (const IntegerRange& beyond : {IntegerRange{{}, sample_.counts.begin()->first},
                                       IntegerRange{sample_.counts.rbegin()->first, {}}}) {
      const LawEvent event = detail::range_event(law, beyond, detail::kFamilyWeight / 2);
      record(describe(event), counter_.count(event), event.probability,
             static_cast<double>(sample_.rows) * event.probability / event.weight);
    }
  }

 private:
  void record(std::string event, std::uint64_t count, double probability, double p_value) {
    results_.push_back({std::move(event), sample_.input, count,
                        static_cast<double>(sample_.rows) * probability,
                        std::min(1.0, p_value / share_)});
  }

  const Residuals& sample_;
  detail::EventCounter counter_;
  double share_;
  std::vector<Deviation>& results_;
};

/// Lowest p-value first. Ties, which come when p-values underflow, go to the impossible and then
/// to the count that is furthest from its expectation in standard units.
bool stronger_deviation(const Deviation& a, const Deviation& b) {
  const auto rank = [](const Deviation& deviation) {
    const auto observed = static_cast<double>(deviation.observed);
    return std::tuple(deviation.p_value, deviation.expected > 0,
                      -std::abs(std::sqrt(observed) - std::sqrt(deviation.expected)));
  };
  return rank(a) < rank(b);
}

std::vector<Deviation> strongest_deviations(const std::vector<Deviation>& sorted, double alpha) {
  std::vector<Deviation> shown;
  for (const Deviation& deviation : sorted) {
    if (deviation.p_value > alpha || shown.size() == kDeviationsShown) break;
    // A fault at one value shows in every residue class that holds it, so one class is enough.
    const auto repeats = [&](const Deviation& other) {
      return other.event == deviation.event ||
             (other.event.starts_with(detail::kResiduePrefix) &&
              deviation.event.starts_with(detail::kResiduePrefix));
    };
    if (std::none_of(shown.begin(), shown.end(), repeats)) shown.push_back(deviation);
  }
  return shown;
}

/// The least value with more than `skipped` rows at or before it, walking from `value`.
template <class Iterator>
mpz_class value_after_rows(Iterator value, std::uint64_t skipped) {
  for (; value->second <= skipped; ++value) skipped -= value->second;
  return value->first;
}

std::vector<ConformBin> conform_bins(const Residuals& sample, const IntegerLaw& law) {
  mpz_class first = detail::rough_quantile(law, 0.001);
  mpz_class last = detail::rough_quantile(law, 0.999);
  if (!sample.counts.empty()) {
    const std::uint64_t outliers = (sample.rows - sample.fractional) / 1000;
    first = std::min(first, value_after_rows(sample.counts.begin(), outliers));
    last = std::max(last, value_after_rows(sample.counts.rbegin(), outliers));
  }
  const mpz_class largest = std::numeric_limits<std::int64_t>::max();
  first = std::max<mpz_class>(first, -largest);
  last = std::min(last, largest);

  const mpz_class width = (last - first) / kMostConformBins + 1;
  const detail::EventCounter counter(sample);
  std::vector<ConformBin> bins;
  for (; first <= last; first += width) {
    const mpz_class end = std::min<mpz_class>(first + width - 1, largest);
    const LawEvent bin = detail::range_event(law, {first, end}, 0);
    bins.push_back({first.get_si(), end.get_si(), counter.count(bin),
                    static_cast<double>(sample.rows) * bin.probability});
  }
  return bins;
}

}  // namespace

ConformResult conform(const Observations& observations, const IntegerLaw& law,
                      const ConformOptions& options) {
  if (std::isnan(options.alpha) || options.alpha <= 0 || options.alpha >= 1) {
    throw std::invalid_argument("alpha must be above 0 and below 1");
  }
  const std::vector<Residuals> samples = detail::residuals_of(observations, options);
  const Residuals& all = samples.front();
  const std::vector<LawEvent> events = detail::law_events(law, all.rows);

  std::vector<Deviation> results;
  for (const Residuals& sample : samples) {
    // With several inputs, all rows together get half of alpha, and the inputs share the rest.
    const auto inputs = static_cast<double>(samples.size() - 1);
    const double share_of_all = samples.size() == 1 ? 1 : 0.5;
    SampleTest test(sample, sample.input ? 0.5 / inputs : share_of_all, results);
    test.test_impossible_values(law);
    for (const LawEvent& event : events) test.test_both_ways(event);
    test.test_frequent_values(law);
    test.test_extremes(law);
  }
  std::stable_sort(results.begin(), results.end(), stronger_deviation);
  const double p_value = results.front().p_value;
  return {.conforms = p_value > options.alpha,
          .p_value = p_value,
          .alpha = options.alpha,
          .rows = all.rows,
          .deviations = strongest_deviations(results, options.alpha),
          .bins = conform_bins(all, law)};
}

}  // namespace sidehush
