#pragma once

#include <sidehush/audit/observations.hpp>
#include <sidehush/io/detail/delimited.hpp>
#include <sidehush/io/detail/observed_cells.hpp>

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sidehush::detail {

/// Turns the lines that a program prints into observations.
/// Spec: PROGRAM-PROTOCOL
class PrintedSamples {
 public:
  /// Records `line`, which is number `line_number` of its run, or returns what is wrong with it.
  [[nodiscard]] std::optional<std::string_view> add(std::string_view input, std::string_view line,
                                                    std::uint64_t line_number);

  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// What in the lines may have been a slip.
  [[nodiscard]] std::vector<std::string> oddities() const;
  /// Hands over all samples. Lines shorter than the longest end in empty cells.
  [[nodiscard]] Observations take();

 private:
  [[nodiscard]] Record::Fault split(std::string_view line);

  std::map<std::size_t, Observations> by_width_;
  MixedColumns mixed_;
  std::uint64_t size_ = 0;
  std::string text_;
  std::string numeral_;
  std::vector<std::string_view> texts_;
  std::vector<Cell> cells_;
};

}  // namespace sidehush::detail
