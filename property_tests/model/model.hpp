#pragma once

#include <gmpxx.h>

#include <string>
#include <string_view>
#include <vector>

namespace sidehush::test {

using Integers = std::vector<mpz_class>;

/// What the Coq model `name` gives for these arguments. proofs/extraction/driver.ml lists the
/// models. Throws std::runtime_error if there is no answer.
[[nodiscard]] Integers model(std::string_view name, const std::vector<Integers>& arguments);

template <class Range>
[[nodiscard]] Integers integers(const Range& values) {
  Integers result;
  for (const auto& value : values) result.emplace_back(value);
  return result;
}

}  // namespace sidehush::test
