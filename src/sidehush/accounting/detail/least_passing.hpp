#pragma once

#include <gmpxx.h>

#include <functional>

namespace sidehush::detail {

/// The least n ≥ 0 that passes. Some n must pass, and every number above a passing one too.
[[nodiscard]] mpz_class least_passing(const std::function<bool(const mpz_class&)>& passes);

}  // namespace sidehush::detail
