#pragma once

#include <sidehush/audit/audit.hpp>

#include <cmath>
#include <cstdint>
#include <functional>
#include <random>
#include <string>
#include <vector>

namespace sidehush::test_logs {

/// Noise for made-up logs, independent of the library's samplers.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }
  bool chance(double probability) { return uniform() < probability; }
  std::int64_t below(std::uint64_t end) { return static_cast<std::int64_t>(engine_() % end); }
  double laplace(double scale) {
    const double sign = chance(0.5) ? 1 : -1;
    return sign * scale * std::log(uniform());
  }
  std::int64_t discrete_laplace(double scale) {
    const auto up = static_cast<std::int64_t>(-scale * std::log(uniform()));
    return up - static_cast<std::int64_t>(-scale * std::log(uniform()));
  }
  double normal() { return std::normal_distribution<double>()(engine_); }

 private:
  std::mt19937_64 engine_;
};

/// Rounds away the low bits, which would leak.
inline double coarse(double value) { return std::round(value * 0x1p20) * 0x1p-20 + 0.0; }

/// A label that outlives the row it is in.
inline std::string_view label_number(std::int64_t number) {
  static const std::vector<std::string> labels = [] {
    std::vector<std::string> all;
    all.reserve(1000);
    for (int index = 0; index < 1000; ++index) {
      all.push_back("word " + std::to_string(index));
    }
    return all;
  }();
  return labels.at(static_cast<std::size_t>(number));
}

using Mechanism = std::function<std::vector<Cell>(int input, Dice& dice)>;

/// `rows` runs on each of the inputs "0", "1", …, in columns x, y, z, ….
inline Observations log_of(const Mechanism& mechanism, int rows, std::uint64_t seed = 1,
                           int inputs = 2) {
  Dice dice(seed);
  std::vector<std::string> columns{"x", "y", "z", "u", "v", "w", "s", "t"};
  columns.resize(mechanism(0, dice).size());
  Observations observations(columns);
  for (int input = 0; input < inputs; ++input) {
    const std::string label = std::to_string(input);
    for (int row = 0; row < rows; ++row) {
      observations.add(label, mechanism(input, dice));
    }
  }
  return observations;
}

}  // namespace sidehush::test_logs
