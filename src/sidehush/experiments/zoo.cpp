#include <sidehush/experiments/zoo.hpp>

#include <sidehush/experiments/zoo_specimens.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <iterator>
#include <limits>
#include <stdexcept>

namespace sidehush {
namespace detail {

std::vector<std::string> numbered_columns(const std::string& stem, std::size_t count) {
  std::vector<std::string> columns;
  for (std::size_t number = 1; number <= count; ++number) {
    columns.push_back(fmt::format("{}_{}", stem, number));
  }
  return columns;
}

std::vector<ZooInput> list_inputs(const ZooPairs& pairs, SampleSource& source) {
  std::vector<ZooInput> inputs;
  const auto index_of = [&](const ZooInput& input) {
    const auto index = static_cast<std::size_t>(std::ranges::find(inputs, input) - inputs.begin());
    if (index == inputs.size()) {
      inputs.push_back(input);
      const auto shown = std::span(input).first(std::min<std::size_t>(input.size(), 10));
      source.inputs.push_back(
          fmt::format("{}{}", fmt::join(shown, ","), shown.size() < input.size() ? ",..." : ""));
    }
    return index;
  };
  for (const auto& [first, second] : pairs) {
    source.pairs.push_back({index_of(first), index_of(second)});
  }
  return inputs;
}

ZooPairs two_way_queries() {
  return {{{0, 1}, {1, 0}}, {{0, 0, 0, 0, 1}, {1, 1, 1, 1, 0}}, {{0, 0, 0, 0, 0}, {1, 1, 1, 1, 1}}};
}

}  // namespace detail

namespace {

/// The part of the risk that goes to the conformance test, where there is one.
constexpr double kConformanceShare = 0.1;

ConformResult conformance_of(const detail::SampleSource& source, const IntegerLaw& law,
                             const detail::SampledOptions& options, double alpha) {
  // The audit counts its streams up from 0.
  SeededRandom random(options.seed, std::numeric_limits<std::uint64_t>::max());
  std::vector<double> values(std::min<std::uint64_t>(options.samples, 200'000));
  source.draw(0, random, values);
  Observations observations(source.columns);
  for (const double value : values) {
    observations.add(source.inputs.front(), {value});
  }
  return conform(observations, law, {.alpha = alpha});
}

}  // namespace

std::vector<Specimen> zoo_specimens(const std::vector<std::string>& names) {
  std::vector<Specimen> all = detail::benchmark_specimens();
  std::ranges::move(detail::fault_specimens(), std::back_inserter(all));
  std::ranges::move(detail::own_specimens(), std::back_inserter(all));
  std::vector<Specimen> named;
  for (const std::string& name : names) {
    const auto specimen = std::ranges::find(all, name, &Specimen::name);
    if (specimen == all.end()) {
      throw std::invalid_argument("the zoo has no mechanism '" + name +
                                  "'; `sidehush zoo --list` names them");
    }
    named.push_back(*specimen);
  }
  return names.empty() ? all : named;
}

ZooResult examine(const Specimen& specimen, const ZooOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  const double alpha = specimen.law ? kConformanceShare * (1 - options.confidence) : 0;
  const detail::SampledOptions sampled{.samples = options.samples.value_or(specimen.samples),
                                       .confidence = options.confidence + alpha,
                                       .seed = options.seed};
  const detail::SampleSource source = specimen.build();
  ZooResult result{.name = specimen.name,
                   .broken = specimen.broken,
                   .samples = sampled.samples,
                   .audit = detail::audit_sampled(source, specimen.claim, sampled),
                   .conformance = {}};
  if (specimen.law) {
    result.conformance = conformance_of(source, specimen.law(), sampled, alpha);
  }
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace sidehush
