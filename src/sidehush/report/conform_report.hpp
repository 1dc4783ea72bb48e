#pragma once

#include <sidehush/audit/conform.hpp>

#include <string>

namespace sidehush {

/// "p = 0.03", rounded up. A p-value of 0 may be one that underflowed, and is shown as a bound.
[[nodiscard]] std::string p_value_text(double p_value);

/// The count that the law expects, to three digits or to the nearest whole number.
[[nodiscard]] std::string expected_text(const Deviation& deviation);

/// The verdict in one sentence. `law` names the law that was tested, as `describe_law` does.
[[nodiscard]] std::string conform_verdict(const ConformResult& result, const std::string& law);

[[nodiscard]] std::string conform_text(const ConformResult& result, const std::string& law);
[[nodiscard]] std::string conform_json(const ConformResult& result, const std::string& law);

}  // namespace sidehush
