#include <sidehush/audit/detail/conform_sample.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace sidehush::detail {
namespace {

std::int64_t base_of(const std::string& input, const ConformOptions& options) {
  if (const auto found = options.bases.find(input); found != options.bases.end())
    return found->second;
  if (options.default_base || options.bases.empty()) return options.default_base.value_or(0);
  throw std::invalid_argument(
      fmt::format("the input {:?} has no base, though other inputs do", input));
}

void add_residual(Residuals& residuals, const Cell& cell, std::int64_t base, std::uint64_t count) {
  residuals.rows += count;
  const auto* real = std::get_if<double>(&cell);
  if (real && *real != std::trunc(*real)) {
    residuals.fractional += count;
    return;
  }
  if (const auto* label = std::get_if<std::string_view>(&cell)) {
    throw std::invalid_argument(fmt::format("conformance needs numbers, but found {:?}", *label));
  }
  if (std::holds_alternative<std::monostate>(cell)) {
    throw std::invalid_argument("conformance needs numbers, but found an empty cell");
  }
  // The only whole values that stay reals are −0.0 and those past 64 bits.
  std::int64_t residual = 0;
  if ((real && *real != 0) ||
      __builtin_sub_overflow(real ? 0 : std::get<std::int64_t>(cell), base, &residual)) {
    throw std::invalid_argument(
        "conformance needs values that fit in 64 bits, less their base too");
  }
  residuals.counts[residual] += count;
}

}  // namespace

std::vector<Residuals> residuals_of(const Observations& observations,
                                    const ConformOptions& options) {
  if (observations.columns().size() != 1) {
    throw std::invalid_argument(fmt::format("conformance tests one column; choose one of {}",
                                            fmt::join(observations.columns(), ", ")));
  }
  const std::vector<std::string> inputs = observations.inputs();
  if (inputs.empty()) throw std::invalid_argument("there are no observations");
  for (const auto& [input, base] : options.bases) {
    if (observations.rows(input) == 0) {
      throw std::invalid_argument(
          fmt::format("there is a base for {:?}, but no such input", input));
    }
  }
  std::vector<Residuals> samples(1);
  for (const std::string& input : inputs) {
    const std::int64_t base = base_of(input, options);
    if (inputs.size() > 1) samples.emplace_back().input = input;
    observations.for_each(input, [&](std::span<const Cell> row, std::uint64_t count) {
      add_residual(samples.front(), row.front(), base, count);
      if (inputs.size() > 1) add_residual(samples.back(), row.front(), base, count);
    });
    if (samples.front().rows > Observations::kMaxRows) {
      throw std::invalid_argument("conformance takes at most 2^53 rows");
    }
  }
  return samples;
}

EventCounter::EventCounter(const Residuals& residuals) {
  for (const auto& [value, count] : residuals.counts) {
    values_.push_back(value);
    rows_before_.push_back(rows_before_.back() + count);
    rows_by_residue_[static_cast<std::size_t>((value % kPeriod + kPeriod) % kPeriod)] += count;
  }
}

std::uint64_t EventCounter::count_below(const mpz_class& value) const {
  const auto end = std::partition_point(values_.begin(), values_.end(),
                                        [&](std::int64_t seen) { return seen < value; });
  return rows_before_[static_cast<std::size_t>(end - values_.begin())];
}

std::uint64_t EventCounter::count(const LawEvent& event) const {
  if (event.modulus == 1) {
    const auto& [first, last] = event.range;
    return (last ? count_below(*last + 1) : rows_before_.back()) -
           (first ? count_below(*first) : 0);
  }
  if (kPeriod % event.modulus != 0)
    throw std::logic_error("the modulus does not divide the period");
  std::uint64_t total = 0;
  for (std::size_t i = event.residue; i < kPeriod; i += event.modulus) total += rows_by_residue_[i];
  return total;
}

}  // namespace sidehush::detail
