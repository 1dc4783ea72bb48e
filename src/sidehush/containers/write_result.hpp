#pragma once

namespace sidehush {

/// Why a contribution was not stored. It is a value, not an exception, because throwing allocates.
/// Spec: MAP-REFUSAL
enum class Refusal { kNone, kTooManyKeys, kKeyTooLong };

struct WriteResult {
  bool resized = false;              ///< The table's resize bit, which PrivateWrite returns.
  bool arena_resized = false;        ///< The same for the arena of string keys.
  Refusal refusal = Refusal::kNone;  ///< Depends on the data without noise: do not reveal it.
};

}  // namespace sidehush
