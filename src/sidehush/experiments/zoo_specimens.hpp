#pragma once

#include <sidehush/experiments/zoo.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace sidehush::detail {

/// The fourteen mechanisms on which DP-Sniper and StatDP were compared.
[[nodiscard]] std::vector<Specimen> benchmark_specimens();
/// Faults that were found in other libraries.
[[nodiscard]] std::vector<Specimen> fault_specimens();
/// This library's mechanisms, and the paper's resize rule.
[[nodiscard]] std::vector<Specimen> own_specimens();

using ZooInput = std::vector<std::int64_t>;
using ZooPairs = std::vector<std::pair<ZooInput, ZooInput>>;

/// `stem_1` to `stem_N`.
[[nodiscard]] std::vector<std::string> numbered_columns(const std::string& stem, std::size_t count);

/// Gives `source` the labels and pairs of `pairs`; returns the distinct inputs in its order.
std::vector<ZooInput> list_inputs(const ZooPairs& pairs, SampleSource& source);

/// The samples of `run(input, noise, row)`, which fills one row. `Noise` is made from the random
/// source, or is the source itself.
template <class Noise = RandomSource&, class Run>
SampleSource rows_from(std::vector<std::string> columns, const ZooPairs& pairs, const Run& run) {
  const std::size_t width = columns.size();
  SampleSource source{.columns = std::move(columns), .inputs = {}, .pairs = {}, .draw = {}};
  source.draw = [width, run, inputs = list_inputs(pairs, source)](
                    std::size_t input, RandomSource& random, std::span<double> cells) {
    Noise noise(random);
    for (std::size_t at = 0; at < cells.size(); at += width) {
      run(inputs[input], noise, cells.subspan(at, width));
    }
  };
  return source;
}

/// The samples of `run(input, noise)`, which returns one number.
template <class Noise = RandomSource&, class Run>
SampleSource values_from(const std::string& column, const ZooPairs& pairs, const Run& run) {
  return rows_from<Noise>({column}, pairs,
                          [run](const ZooInput& input, Noise& noise, std::span<double> row) {
                            row[0] = static_cast<double>(run(input, noise));
                          });
}

/// Queries that move both ways, on which the wrong variants of AboveThreshold lose most.
[[nodiscard]] ZooPairs two_way_queries();

}  // namespace sidehush::detail
