#pragma once

#include <cstdint>
#include <span>

#include <sidehush/samplers/detail/laplace_tables.hpp>

namespace sidehush::detail {

/// A batch is drawn in blocks of this many values.
constexpr std::size_t kBlockValues = 512;

enum class InstructionSet { kPortable, kAvx2 };

/// The fastest that this processor has.
[[nodiscard]] InstructionSet best_instruction_set();

/// `LaplaceTables::draw` for many values, a part at a time. The instruction set, which the
/// processor must have, does not change the result.
/// Spec: FAST-SAMPLER-BATCH
void fill_batch(const LaplaceTables& tables, RandomSource& source, std::span<std::int64_t> noise,
                InstructionSet instructions);

}  // namespace sidehush::detail
