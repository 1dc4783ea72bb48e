// The method, and why each step errs on the safe side, is in spec/erratum.md.

#include <sidehush/experiments/erratum.hpp>

#include <sidehush/accounting/detail/least_passing.hpp>
#include <sidehush/accounting/halting_law.hpp>
#include <sidehush/mechanisms/resize.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

namespace sidehush {
namespace {

constexpr std::array kErratumResizes{1U, 2U, 3U, 5U, 10U, 20U};
constexpr std::uint64_t kErratumCapacity = 1024;
constexpr std::int64_t kEpochWindow = 192;  // Checks further below the capacity are left out.
constexpr Precision kErratumPrecision = 128;
constexpr double kBinsPerUnitLoss = 32;
constexpr double kLargestBinnedLoss = 16;
constexpr double kNegligibleMass = 1e-15;

ThresholdRule epoch_rule(const ResizePlan& plan) {
  return {plan.scale(), plan.scale(), plan.shift(), true};
}

/// Entry i: the probability that an epoch of new keys ends kEpochWindow − i short of its capacity.
OutcomeLaw epoch_end_law(const ResizePlan& plan) {
  std::vector<std::int64_t> counts(kEpochWindow + 1);
  std::iota(counts.begin(), counts.end(), -kEpochWindow);
  return halting_law(epoch_rule(plan), 0, counts, kErratumPrecision);
}

/// The most by which leaving out the early checks can change a δ at this ε.
Enclosure window_error(const ResizePlan& plan, const mpq_class& epsilon) {
  const Enclosure one_check =
      halting_law(epoch_rule(plan), 0, std::array{-kEpochWindow}, kErratumPrecision).front();
  const std::uint64_t checks = kErratumCapacity << kErratumResizes.back();
  return one_check * checks * (1 + exp(Enclosure(epsilon, kErratumPrecision)));
}

/// The law of the same moment one write later. Its last entry, never halting, has no mass.
OutcomeLaw one_write_later(OutcomeLaw law) {
  std::rotate(law.begin(), law.end() - 1, law.end());
  return law;
}

double mean_spare_slots(const OutcomeLaw& law) {
  double mean = 0;
  std::int64_t spare = kEpochWindow;
  for (const Enclosure& mass : law) mean += static_cast<double>(spare--) * mass.lower_double();
  return mean;
}

/// Two laws whose outcomes are merged by their rounded privacy loss. Merging and dropping outcomes
/// only lowers δ, so the doubles that choose the bins decide how good the bound is, not its truth.
class LossBins {
 public:
  LossBins(const OutcomeLaw& a, const OutcomeLaw& b) {
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (negligible(a[i], b[i])) continue;
      const double loss = std::clamp(std::log(a[i].upper_double() / b[i].upper_double()),
                                     -kLargestBinnedLoss, kLargestBinnedLoss);
      add(std::lround(loss * kBinsPerUnitLoss), a[i], b[i]);
    }
  }

  /// The bins for this outcome together with an independent one.
  [[nodiscard]] LossBins followed_by(const LossBins& next) const {
    LossBins both;
    for (const auto& [bin, first] : bins_) {
      for (const auto& [next_bin, second] : next.bins_) {
        both.add(bin + next_bin, first.a * second.a, first.b * second.b);
      }
    }
    std::erase_if(both.bins_,
                  [](const auto& bin) { return negligible(bin.second.a, bin.second.b); });
    return both;
  }

  [[nodiscard]] Enclosure delta(const mpq_class& epsilon) const {
    OutcomeLaw a;
    OutcomeLaw b;
    for (const auto& [bin, masses] : bins_) {
      a.push_back(masses.a);
      b.push_back(masses.b);
    }
    return delta_between(a, b, epsilon);
  }

 private:
  struct Masses {
    Enclosure a;
    Enclosure b;
  };

  LossBins() = default;

  static bool negligible(const Enclosure& a, const Enclosure& b) {
    return std::max(a.upper_double(), b.upper_double()) < kNegligibleMass;
  }

  void add(long bin, const Enclosure& a, const Enclosure& b) {
    const auto found = bins_.find(bin);
    if (found == bins_.end()) {
      bins_.emplace(bin, Masses{a, b});
    } else {
      found->second = {found->second.a + a, found->second.b + b};
    }
  }

  std::map<long, Masses> bins_;
};

double delta_at_least(const LossBins& bins, const ResizePlan& plan, const mpq_class& epsilon) {
  return (bins.delta(epsilon) - window_error(plan, epsilon)).lower_double();
}

/// The largest ε in hundredths at which δ is still shown to be above the plan's.
double epsilon_at_least(const LossBins& bins, const ResizePlan& plan) {
  const mpz_class first_unrefuted = detail::least_passing([&](const mpz_class& hundredths) {
    return delta_at_least(bins, plan, mpq_class(hundredths) / 100) <= plan.budget().delta();
  });
  return (first_unrefuted.get_d() - 1) / 100;
}

}  // namespace

std::vector<ErratumRow> erratum_table() {
  const Budget claim(1, mpq_class(1, 10'000));
  const ResizePlan published(claim, 1, ResizeRule::kPublished);
  const ResizePlan rebased(claim, 1);
  const OutcomeLaw published_end = epoch_end_law(published);
  const OutcomeLaw rebased_end = epoch_end_law(rebased);

  // Published: every epoch ends one write later on the second stream. Rebased: only the first.
  const LossBins one_epoch(published_end, one_write_later(published_end));
  const Enclosure rebased_delta =
      delta_between(rebased_end, one_write_later(rebased_end), claim.epsilon()) +
      window_error(rebased, claim.epsilon());

  std::vector<ErratumRow> rows;
  LossBins bins = one_epoch;
  unsigned epochs = 1;
  for (const unsigned resizes : kErratumResizes) {
    for (; epochs < resizes; ++epochs) bins = bins.followed_by(one_epoch);
    rows.push_back({.resizes = resizes,
                    .published_delta_at_least = delta_at_least(bins, published, claim.epsilon()),
                    .published_epsilon_at_least = epsilon_at_least(bins, published),
                    .rebased_delta_at_most = rebased_delta.upper_double(),
                    .capacity = kErratumCapacity << (resizes - 1),
                    .published_spare_slots = mean_spare_slots(published_end),
                    .rebased_spare_slots = resizes * mean_spare_slots(rebased_end)});
  }
  return rows;
}

}  // namespace sidehush
