#pragma once

#include <sidehush/experiments/zoo.hpp>

#include <string>
#include <vector>

namespace sidehush {

/// Each specimen's name, whether it is broken, and what it does.
[[nodiscard]] std::string zoo_list_text(const std::vector<Specimen>& specimens);
[[nodiscard]] std::string zoo_list_json(const std::vector<Specimen>& specimens);

/// The text report comes in pieces, so that each row can be printed when it is ready.
[[nodiscard]] std::string zoo_heading();
[[nodiscard]] std::string zoo_row(const ZooResult& result);
[[nodiscard]] std::string zoo_summary(const std::vector<ZooResult>& results, double confidence);

[[nodiscard]] std::string zoo_json(const std::vector<ZooResult>& results);

}  // namespace sidehush
