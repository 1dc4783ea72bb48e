#include <sidehush/mechanisms/padding.hpp>

#include <sidehush/accounting/close_to_pure.hpp>
#include <sidehush/accounting/detail/least_passing.hpp>
#include <sidehush/accounting/laplace_law.hpp>
#include <sidehush/accounting/rational.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace sidehush {
namespace {

constexpr std::array<std::string_view, 4> kPaddingLawNames{"truncated", "clamped", "clamped-simple",
                                                           "tff"};
constexpr std::int64_t kLargestPadding = std::int64_t{1} << 46;

/// The law of shift + noise, before the clamp.
IntegerLaw shifted_noise_law(PaddingLaw law, const mpq_class& scale, const mpz_class& shift) {
  if (law == PaddingLaw::kTruncated) return truncated_laplace_law(scale, shift).shifted(shift);
  if (law == PaddingLaw::kTff) return rounded_laplace_law(scale).shifted(shift);
  return discrete_laplace_law(scale).shifted(shift);
}

/// Whether shift ≥ Δ + b·|ln(2·min(δ, 1 − δ))|.
bool reaches_tff_offset(const PaddingPlan& plan, const mpz_class& shift) {
  const mpq_class& delta = plan.budget().delta();
  const mpq_class twice_tail = 2 * std::min<mpq_class>(delta, 1 - delta);
  return at_most([&](Precision precision) { return -log(Enclosure(twice_tail, precision)); },
                 (shift - plan.sensitivity()) / plan.scale());
}

/// The condition that each law's clause puts on the shift.
bool shift_suffices(const PaddingPlan& plan, const mpz_class& shift) {
  if (plan.law() == PaddingLaw::kTff) return reaches_tff_offset(plan, shift);
  const IntegerLaw shifted_noise = shifted_noise_law(plan.law(), plan.scale(), shift);
  if (plan.law() == PaddingLaw::kClampedSimple) {
    return close_to_pure(shifted_noise.log_probability({{}, -1}), plan.budget());
  }
  return at_most(shifted_noise.below(plan.sensitivity()), plan.budget().delta());
}

std::int64_t allocatable_shift(const PaddingPlan& plan) {
  const bool bounded = plan.law() == PaddingLaw::kTruncated;
  if (plan.shift() > kLargestPadding || (!bounded && plan.scale() > kLargestPadding)) {
    throw std::invalid_argument(fmt::format(
        "padding of about {:.3g} bytes cannot be allocated (the limit is 2^46); raise epsilon or "
        "lower the sensitivity",
        plan.mean_padding()));
  }
  return plan.shift().get_si();
}

FixedTimeLaplace padding_noise(const PaddingPlan& plan) {
  if (plan.law() == PaddingLaw::kTruncated)
    return FixedTimeLaplace::truncated(plan.scale(), plan.shift());
  if (plan.law() == PaddingLaw::kTff) return FixedTimeLaplace::rounded(plan.scale());
  return FixedTimeLaplace(plan.scale());
}

}  // namespace

std::string_view name_of(PaddingLaw law) {
  return kPaddingLawNames.at(static_cast<std::size_t>(law));
}

PaddingLaw parse_padding_law(std::string_view name) {
  const auto* found = std::find(kPaddingLawNames.begin(), kPaddingLawNames.end(), name);
  if (found == kPaddingLawNames.end()) {
    throw std::invalid_argument(fmt::format(
        "'{}' is not a padding law; choose truncated, clamped, clamped-simple or tff", name));
  }
  return static_cast<PaddingLaw>(found - kPaddingLawNames.begin());
}

mpz_class padded_length(const mpz_class& length, const mpz_class& shift, const mpz_class& noise) {
  return length + std::max<mpz_class>(0, shift + noise);
}

PaddingPlan::PaddingPlan(PaddingLaw law, Budget budget, mpz_class sensitivity)
    : law_(law), budget_(std::move(budget)), sensitivity_(std::move(sensitivity)) {
  if (budget_.delta() == 0) {
    throw std::invalid_argument("padding needs a delta above 0, since it can only add bytes");
  }
  if (sensitivity_ < 1) {
    throw std::invalid_argument("sensitivity must be at least 1, not " + sensitivity_.get_str());
  }
  shift_ =
      detail::least_passing([&](const mpz_class& shift) { return shift_suffices(*this, shift); });
}

IntegerLaw PaddingPlan::distribution() const {
  return shifted_noise_law(law_, scale(), shift_).clamped_below(0);
}

double PaddingPlan::achieved_delta() const {
  return round_up(shifted_noise_law(law_, scale(), shift_).below(sensitivity_));
}

double PaddingPlan::mean_padding() const {
  // The clamp adds E[max(0, −shift − noise)], the sum of a geometric series of tails.
  const Real clamped_mass = shifted_noise_law(law_, scale(), shift_).below(0);
  return round_up([&](Precision precision) {
    return clamped_mass(precision) / -expm1(Enclosure(-1 / scale(), precision)) + shift_;
  });
}

Padder::Padder(const PaddingPlan& plan)
    : shift_(allocatable_shift(plan)), noise_(padding_noise(plan)) {}

std::uint64_t Padder::draw(RandomSource& source) const {
  const std::int64_t shifted = noise_.add_noise(source, shift_);
  // max(0, shifted), with no branch on the noise.
  return static_cast<std::uint64_t>(shifted & ~(shifted >> 63));
}

}  // namespace sidehush
