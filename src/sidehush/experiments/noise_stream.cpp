#include <sidehush/experiments/noise_stream.hpp>

#include <sidehush/accounting/laplace_law.hpp>
#include <sidehush/experiments/word_counts.hpp>
#include <sidehush/samplers/reference.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <stdexcept>
#include <vector>

namespace sidehush {
namespace {

using DrawNoise = std::function<mpz_class(RandomSource&)>;

/// Folding the negative half onto the other gives Pr[k] ∝ r^k + r^(k+1): the geometric law.
mpz_class fast_geometric(const FastLaplace& laplace, RandomSource& source) {
  const mpz_class value = laplace.draw_big(source);
  return value >= 0 ? value : -value - 1;
}

DrawNoise truncated_noise(const mpq_class& scale, const mpz_class& bound, SamplerKind sampler) {
  if (sampler == SamplerKind::kReference) {
    return [=](RandomSource& source) { return sample_truncated_laplace(source, scale, bound); };
  }
  if (sampler == SamplerKind::kFixedTime) {
    return std::bind_front(&FixedTimeLaplace::draw_big, FixedTimeLaplace::truncated(scale, bound));
  }
  return [laplace = FastLaplace(scale), bound](RandomSource& source) -> mpz_class {
    while (true) {
      mpz_class magnitude = fast_geometric(laplace, source) % (bound + 1);
      if (!source.bit()) return magnitude;
      if (magnitude != 0) return -magnitude;
    }
  };
}

DrawNoise rounded_noise(const mpq_class& scale, SamplerKind sampler) {
  if (sampler == SamplerKind::kReference) {
    return [=](RandomSource& source) { return sample_rounded_laplace(source, scale); };
  }
  if (sampler == SamplerKind::kFixedTime) {
    return std::bind_front(&FixedTimeLaplace::draw_big, FixedTimeLaplace::rounded(scale));
  }
  const mpq_class half_step = 1 / (2 * scale);
  return [laplace = FastLaplace(scale), half_step](RandomSource& source) -> mpz_class {
    if (!sample_bernoulli_exp(source, half_step)) return 0;
    const mpz_class magnitude = 1 + fast_geometric(laplace, source);
    return source.bit() ? -magnitude : magnitude;
  };
}

DrawNoise discrete_noise(const mpq_class& scale, SamplerKind sampler) {
  if (sampler == SamplerKind::kReference) {
    return [=](RandomSource& source) { return sample_discrete_laplace(source, scale); };
  }
  return std::bind_front(&FixedTimeLaplace::draw_big, FixedTimeLaplace(scale));
}

}  // namespace

IntegerLaw distribution_of(const NoiseLaw& law) {
  const auto* plan = std::get_if<PaddingPlan>(&law);
  return plan ? plan->distribution() : discrete_laplace_law(std::get<mpq_class>(law));
}

SamplerKind parse_sampler_kind(std::string_view name) {
  if (name == "reference") return SamplerKind::kReference;
  if (name == "fast") return SamplerKind::kFast;
  if (name == "fixed-time") return SamplerKind::kFixedTime;
  throw std::invalid_argument(
      fmt::format("'{}' is not a sampler; choose reference, fast or fixed-time", name));
}

NoiseStream::NoiseStream(const NoiseLaw& law, std::optional<SamplerKind> sampler) {
  const auto* plan = std::get_if<PaddingPlan>(&law);
  const mpq_class scale = plan ? plan->scale() : std::get<mpq_class>(law);
  const SamplerKind kind = sampler.value_or(plan ? SamplerKind::kFixedTime : SamplerKind::kFast);
  if (plan) shift_ = plan->shift();
  fits_words_ = shift_.value_or(0) + 110 * scale < std::numeric_limits<std::int64_t>::max() / 2;

  if (plan && plan->law() == PaddingLaw::kTruncated) {
    draw_noise_ = truncated_noise(scale, *shift_, kind);
    truncated_ = true;
    if (kind == SamplerKind::kFast && fits_words_) batch_.emplace(scale);
  } else if (plan && plan->law() == PaddingLaw::kTff) {
    draw_noise_ = rounded_noise(scale, kind);
  } else if (kind == SamplerKind::kFast) {
    const FastLaplace laplace(scale);
    draw_noise_ = std::bind_front(&FastLaplace::draw_big, laplace);
    if (fits_words_) batch_ = laplace;
  } else {
    draw_noise_ = discrete_noise(scale, kind);
  }
}

mpz_class NoiseStream::draw(RandomSource& source) const {
  return shift_ ? padded_length(0, *shift_, draw_noise_(source)) : draw_noise_(source);
}

void NoiseStream::fill(RandomSource& source, std::span<std::int64_t> values) const {
  constexpr const char* kTooWide = "a sample does not fit in 64 bits";
  if (!batch_) {
    for (std::int64_t& value : values) {
      const mpz_class drawn = draw(source);
      if (!drawn.fits_slong_p()) throw std::overflow_error(kTooWide);
      value = drawn.get_si();
    }
    return;
  }
  batch_->fill(source, values);
  if (!shift_) return;
  const std::int64_t shift = shift_->get_si();
  for (std::int64_t& value : values) {
    // Within the bound, discrete Laplace noise has the truncated law already.
    if (truncated_ && std::abs(value) > shift) value = draw_noise_(source).get_si();
    if (__builtin_add_overflow(value, shift, &value)) throw std::overflow_error(kTooWide);
    value = std::max<std::int64_t>(0, value);
  }
}

void NoiseStream::count(RandomSource& source, std::uint64_t samples,
                        const std::function<void(const mpz_class&, std::uint64_t)>& visit) const {
  if (!fits_words_) {
    std::map<mpz_class, std::uint64_t> counts;
    for (std::uint64_t i = 0; i < samples; ++i) ++counts[draw(source)];
    for (const auto& [value, times] : counts) visit(value, times);
    return;
  }
  WordCounts<std::uint32_t> counts(shift_.value_or(0).get_si());
  std::vector<std::int64_t> batch(2048);
  for (; samples > 0; samples -= batch.size()) {
    batch.resize(std::min<std::uint64_t>(batch.size(), samples));
    fill(source, batch);
    counts.add(batch);
  }
  for (const auto& [value, times] : std::move(counts).sorted()) visit(value, times);
}

}  // namespace sidehush
