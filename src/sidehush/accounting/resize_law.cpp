#include <sidehush/accounting/resize_law.hpp>

#include <algorithm>
#include <map>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace sidehush {
namespace {

constexpr std::size_t kLongestResizeStream = 16;
constexpr std::uint64_t kLargestResizeLawCapacity = std::uint64_t{1} << 40;

/// An epoch runs from one resize to the next. It is one run of AboveThreshold with noise of its
/// own, so the probability of a resize vector is a product over its epochs.
class EpochProducts {
 public:
  EpochProducts(const ResizeParameters& parameters, std::uint64_t capacity,
                std::span<const std::uint64_t> fresh, Precision precision)
      : parameters_(parameters),
        capacity_(capacity),
        loads_(fresh.size() + 1),
        law_(std::size_t{1} << fresh.size(), Enclosure(0, precision)) {
    std::partial_sum(fresh.begin(), fresh.end(), loads_.begin() + 1);
    extend(0, 0, 0, Enclosure(1, precision));
  }

  OutcomeLaw take() { return std::move(law_); }

 private:
  /// Fills in every outcome that starts with `bits`, whose last resize came just before `start`.
  void extend(std::size_t start, unsigned resizes, std::size_t bits, const Enclosure& probability) {
    const OutcomeLaw& halting = epoch_law(start, resizes, probability.precision());
    law_[bits] = probability * halting.back();
    for (std::size_t i = 0; i + 1 < halting.size(); ++i) {
      extend(start + i + 1, resizes + 1, bits | std::size_t{1} << (start + i),
             probability * halting[i]);
    }
  }

  const OutcomeLaw& epoch_law(std::size_t start, unsigned resizes, Precision precision) {
    OutcomeLaw& law = epoch_laws_[{start, resizes}];
    if (!law.empty()) return law;

    const std::uint64_t capacity = capacity_ << resizes;
    const std::uint64_t previous = resizes == 0 ? 0 : capacity / 2;
    std::vector<std::int64_t> counts;
    for (std::size_t end = start + 1; end < loads_.size(); ++end) {
      const std::uint64_t count = parameters_.rule == ResizeRule::kRebased
                                      ? previous + loads_[end] - loads_[start]
                                      : std::max(previous, loads_[end]);
      counts.push_back(static_cast<std::int64_t>(count));
    }
    // The stop is forced Δ − 1 short of the capacity, and the shift is measured from the capacity.
    const std::uint64_t margin = parameters_.step - 1;
    const ThresholdRule rule{parameters_.scale, parameters_.scale,
                             mpz_class(parameters_.shift) - margin, parameters_.forced};
    law = halting_law(rule, static_cast<std::int64_t>(capacity - margin), counts, precision);
    return law;
  }

  const ResizeParameters& parameters_;
  std::uint64_t capacity_;
  std::vector<std::uint64_t> loads_;  // After 0, 1, 2, … contributions.
  std::map<std::pair<std::size_t, unsigned>, OutcomeLaw> epoch_laws_;
  OutcomeLaw law_;
};

}  // namespace

OutcomeLaw resize_law(const ResizeParameters& parameters, std::uint64_t capacity,
                      std::span<const std::uint64_t> fresh, Precision precision) {
  if (fresh.size() > kLongestResizeStream) {
    throw std::invalid_argument("the resize law takes at most 16 contributions");
  }
  if (parameters.step == 0 || parameters.step > capacity || capacity > kLargestResizeLawCapacity) {
    throw std::invalid_argument("the resize law needs 1 <= step <= capacity <= 2^40");
  }
  if (std::ranges::any_of(fresh, [&](std::uint64_t added) { return added > parameters.step; })) {
    throw std::invalid_argument("a contribution adds more than the step");
  }
  return EpochProducts(parameters, capacity, fresh, precision).take();
}

}  // namespace sidehush
