#pragma once

#include <sidehush/aggregation/detail/tff_case.hpp>
#include <sidehush/io/text.hpp>

#include <string>

namespace sidehush::detail {

/// Reads a case file, as docs/tff.md describes it. Throws InputError, naming the place at fault.
/// `clients` is the key of the first leaf's contributions; if it is empty, no leaf is read.
[[nodiscard]] TffCase read_case(const std::string& path, const std::string& clients,
                                const TextOptions& options = {});

}  // namespace sidehush::detail
