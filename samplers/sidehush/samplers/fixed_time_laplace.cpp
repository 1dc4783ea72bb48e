#include <sidehush/samplers/fixed_time_laplace.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <sidehush/samplers/detail/laplace_coins.hpp>
#include <sidehush/samplers/detail/parameters.hpp>

namespace sidehush {
namespace {

using detail::LaplaceCoins;

constexpr unsigned kLargestBoundLog2 = 120;

/// Pr[X ≠ 0] = 2x / (1 + 2x) for the truncated law, where x = r + r² + … + r^bound.
Real truncated_nonzero(const mpq_class& rate, const mpz_class& bound) {
  return [rate, bound](Precision precision) {
    const Enclosure log_r(-rate, precision);
    const Enclosure x = exp(log_r) * expm1(log_r * mpq_class(bound)) / expm1(log_r);
    return 2 * x / (1 + 2 * x);
  };
}

LaplaceCoins discrete_coins(const mpq_class& scale) {
  return {scale, detail::laplace_nonzero(1 / scale), LaplaceCoins::kNoModulus};
}

}  // namespace

FixedTimeLaplace::FixedTimeLaplace(LaplaceCoins&& coins)
    : coins_(std::make_shared<const LaplaceCoins>(std::move(coins))) {}

FixedTimeLaplace::FixedTimeLaplace(const mpq_class& scale)
    : FixedTimeLaplace(discrete_coins(detail::checked_table_scale(scale))) {}

FixedTimeLaplace FixedTimeLaplace::truncated(const mpq_class& scale, const mpz_class& bound) {
  const mpq_class b = detail::checked_table_scale(scale);
  detail::check_bound(bound);
  if (bound > mpz_class(1) << kLargestBoundLog2) {
    throw std::invalid_argument(
        "the noise bound is above 2^120, which only the reference sampler takes");
  }
  // With the bound 0 the value is always 0, and any modulus will do.
  const auto modulus = std::max<detail::Uint128>(1, detail::to_uint128(bound));
  return FixedTimeLaplace(LaplaceCoins(b, truncated_nonzero(1 / b, bound), modulus));
}

FixedTimeLaplace FixedTimeLaplace::rounded(const mpq_class& scale) {
  const mpq_class b = detail::checked_table_scale(scale);
  return FixedTimeLaplace(LaplaceCoins(b, detail::decay(1 / (2 * b)), LaplaceCoins::kNoModulus));
}

std::int64_t FixedTimeLaplace::draw(RandomSource& source) const {
  return detail::checked_int64(coins_->draw(source));
}

mpz_class FixedTimeLaplace::draw_big(RandomSource& source) const {
  return detail::to_big(coins_->draw(source));
}

std::int64_t FixedTimeLaplace::add_noise(RandomSource& source, std::int64_t value) const {
  return detail::clamped_int64(value + coins_->draw(source));
}

}  // namespace sidehush
