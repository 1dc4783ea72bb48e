#pragma once

#include <array>
#include <cstdint>

namespace sidehush {

/// The secret that leaves and roots share to encrypt and authenticate their messages.
/// Spec: ENVELOPE-SEAL
struct SealingKey {
  std::array<std::uint8_t, 32> bytes{};
};

}  // namespace sidehush
