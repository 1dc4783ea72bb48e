#pragma once

#include <sidehush/io/text.hpp>

#include <cstdint>
#include <string>
#include <vector>

namespace sidehush::detail {

/// Two streams of keys, in which equal keys have equal numbers.
struct KeyStreams {
  std::vector<std::uint32_t> a;
  std::vector<std::uint32_t> b;

  /// Whether they have one length and differ in at most one place.
  [[nodiscard]] bool are_neighbours() const;
};

/// Reads one key a line, byte for byte, and passes over blank lines. Throws InputError for a file
/// without keys, or with more than 100 million.
/// Spec: TRACE-LOG
[[nodiscard]] KeyStreams read_key_files(const std::string& path_a, const std::string& path_b,
                                        const TextOptions& options);

}  // namespace sidehush::detail
