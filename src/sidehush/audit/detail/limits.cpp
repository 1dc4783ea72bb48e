#include <sidehush/audit/detail/limits.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

#include <boost/math/special_functions/beta.hpp>

namespace sidehush::detail {
namespace {

/// Beyond this the beta quantile is slow and loses digits, and Chernoff's bound takes over.
constexpr std::uint64_t kMostExactRows = 10'000'000'000;

/// A relative margin that covers rounding in the quantile, in the logarithm and in δ.
constexpr double kRoundingMargin = 1e-10;

/// The probability, between the observed frequency and `far`, whose divergence from the frequency
/// reaches ln(1 / risk) / rows.
double chernoff_limit(std::uint64_t hits, std::uint64_t rows, double risk, long double far) {
  const long double seen = static_cast<long double>(hits) / static_cast<long double>(rows);
  const auto divergence = [seen](long double p) {
    return (seen > 0 ? -seen * std::log1p((p - seen) / seen) : 0) +
           (seen < 1 ? -(1 - seen) * std::log1p((seen - p) / (1 - seen)) : 0);
  };
  const long double allowed = -std::log(risk) / static_cast<long double>(rows);
  long double near = seen;
  for (int step = 0; step < 128; ++step) {
    const long double middle = (near + far) / 2;
    (divergence(middle) < allowed ? near : far) = middle;
  }
  return static_cast<double>(far);
}

/// The least count up to `rows` that satisfies a monotone test, or rows + 1.
template <class Test>
std::uint64_t least_count(std::uint64_t rows, Test test) {
  std::uint64_t low = 0;
  std::uint64_t high = rows + 1;
  while (low < high) {
    const std::uint64_t middle = low + (high - low) / 2;
    if (test(middle)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

double missed_probability(const TestDesign& test, double miss) {
  const double rarer = upper_limit(0, test.rows, test.risk);
  const std::uint64_t needed = least_count(test.rows, [&](std::uint64_t hits) {
    return loss_bound(lower_limit(hits, test.rows, test.risk), rarer, test.delta) > test.epsilon;
  });
  return upper_limit(needed - 1, test.rows, miss);
}

double missed_epsilon(const TestDesign& test, double miss) {
  const std::uint64_t likelier_hits = least_count(
      test.rows, [&](std::uint64_t hits) { return upper_limit(hits, test.rows, miss / 2) > 0.5; });
  const double likelier = lower_limit(likelier_hits, test.rows, test.risk);
  const std::uint64_t too_many = least_count(test.rows, [&](std::uint64_t hits) {
    return loss_bound(likelier, upper_limit(hits, test.rows, test.risk), test.delta) <=
           test.epsilon;
  });
  if (too_many == 0) {
    return std::numeric_limits<double>::infinity();
  }
  return std::log((0.5 - test.delta) / lower_limit(too_many, test.rows, miss / 2));
}

}  // namespace

double lower_limit(std::uint64_t hits, std::uint64_t rows, double risk) {
  if (hits == 0) {
    return 0;
  }
  const double limit = rows > kMostExactRows
                           ? chernoff_limit(hits, rows, risk, 0)
                           : boost::math::ibeta_inv(static_cast<double>(hits),
                                                    static_cast<double>(rows - hits + 1), risk);
  return limit * (1 - kRoundingMargin);
}

double upper_limit(std::uint64_t hits, std::uint64_t rows, double risk) {
  if (hits == rows) {
    return 1;
  }
  const double limit = rows > kMostExactRows
                           ? chernoff_limit(hits, rows, risk, 1)
                           : boost::math::ibetac_inv(static_cast<double>(hits + 1),
                                                     static_cast<double>(rows - hits), risk);
  return std::min(1.0, limit * (1 + kRoundingMargin));
}

double loss_bound(double likelier, double rarer, double delta) {
  return likelier - delta > rarer ? std::log((likelier - delta) / rarer) : 0;
}

BlindSpot blind_spot_of(const TestDesign& test, double miss) {
  return {.epsilon = missed_epsilon(test, miss), .probability = missed_probability(test, miss)};
}

}  // namespace sidehush::detail
