#pragma once

#include <sidehush/aggregation/detail/tff_case.hpp>
#include <sidehush/samplers/random_source.hpp>
#include <sidehush/wire/state.hpp>

namespace sidehush::detail {

struct Replay {
  State state;
  std::string unpadded;
  /// The unpadded parts, if the case asks for some.
  std::vector<std::string> parts;
  /// The contributions that TFF refuses, counted from 0 through all leaves.
  std::vector<std::size_t> rejected;
  /// False if TFF's own bytes can differ from run to run; these are then one possible outcome.
  bool deterministic = true;
};

/// Runs a case as TFF would, up to the padding.
/// Spec: TFF-REPLAY
[[nodiscard]] Replay replay(const TffCase& input, RandomSource& source);

/// A message as a reader with the query's configuration sees it.
struct Inspection {
  std::size_t message_length = 0;
  std::size_t unpadded_length = 0;
  /// Nothing if the configuration has TFF send no trailer.
  std::optional<std::uint64_t> padding_length;
  State state;
};

/// Decodes TFF's message, or the frame in an unsealed envelope.
/// Spec: STATE-READER
[[nodiscard]] Inspection inspect(const TffConfig& config, std::string message);

}  // namespace sidehush::detail
