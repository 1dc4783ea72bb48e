#pragma once

#include <sidehush/containers/write_result.hpp>

#include <cstddef>

namespace sidehush {

/// The paper's histogram algorithm: each of `keys` is one contribution, which adds 1 to its count
/// in `counts`, a `PrivateMap` or a `PlainMap`. Returns how many were refused as too long. Neither
/// that number nor the counts are private; only a `PrivateMap`'s memory use is.
/// Spec: MAP-INTERFACE
template <class Keys, class Map>
std::size_t add_to_histogram(const Keys& keys, Map& counts) {
  std::size_t refused = 0;
  for (const auto& key : keys) {
    if (counts.update(key, [](auto& count) { ++count; }).refusal != Refusal::kNone) ++refused;
  }
  return refused;
}

}  // namespace sidehush
