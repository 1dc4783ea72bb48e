#pragma once

#include <sidehush/audit/conform.hpp>

#include <string>

namespace sidehush {

/// `law` names the law that was tested, as `describe_law` does.
[[nodiscard]] std::string conform_text(const ConformResult& result, const std::string& law);
[[nodiscard]] std::string conform_json(const ConformResult& result, const std::string& law);

}  // namespace sidehush
