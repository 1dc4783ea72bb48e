#include <sidehush/accounting/rational.hpp>
#include <sidehush/aggregation/detail/sum_bounds.hpp>

#include <fmt/core.h>

#include <stdexcept>

namespace sidehush::detail {
namespace {

[[noreturn]] void refuse_sum(const SumColumn& sum, std::string_view reason) {
  throw std::invalid_argument(fmt::format("the sum of '{}' {}", sum.name, reason));
}

std::int64_t bound_in_units(const SumColumn& sum, mpq_class bound) {
  bound.canonicalize();
  const mpq_class units = bound * units_in_one(sum.decimals);
  if (units.get_den() != 1) {
    refuse_sum(sum, fmt::format("has the bound {}, which needs more than {} decimals",
                                format_rational(bound), sum.decimals));
  }
  if (abs(units) >= mpz_class(1) << 62) {
    refuse_sum(sum, "could overflow 64 bits: tighten its bounds or use fewer decimals");
  }
  return units.get_num().get_si();
}

}  // namespace

mpz_class units_in_one(unsigned decimals) {
  if (decimals > 18) throw std::invalid_argument("a sum can have at most 18 decimals");
  mpz_class units;
  mpz_ui_pow_ui(units.get_mpz_t(), 10, decimals);
  return units;
}

SumBounds fixed_point_bounds(const SumColumn& sum) {
  SumBounds bounds{bound_in_units(sum, sum.low), bound_in_units(sum, sum.high), std::nullopt};
  if (sum.l1) bounds.l1 = bound_in_units(sum, *sum.l1);
  if (bounds.low > bounds.high) refuse_sum(sum, "has a lower bound above its upper bound");
  if (bounds.l1.value_or(1) <= 0) refuse_sum(sum, "needs an L1 bound above 0");
  if (bounds.magnitude() == 0) refuse_sum(sum, "has the bounds 0 and 0, so it is always 0");
  return bounds;
}

mpz_class sum_sensitivity(const SumBounds& bounds, std::uint64_t max_groups,
                          std::optional<std::uint64_t> all_groups) {
  // One client's groups leave and another's arrive.
  mpz_class most = 2 * mpz_class(max_groups) * bounds.magnitude();
  if (bounds.l1) most = std::min(most, mpz_class(2 * mpz_class(*bounds.l1)));
  if (all_groups) {
    // A client who is not in a group adds 0 to it, which may lie outside the bounds.
    const std::int64_t range =
        std::max<std::int64_t>(bounds.high, 0) - std::min<std::int64_t>(bounds.low, 0);
    most = std::min(most, mpz_class(mpz_class(*all_groups) * range));
  }
  return most;
}

}  // namespace sidehush::detail
