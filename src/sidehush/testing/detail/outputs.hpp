#pragma once

#include <gmpxx.h>

#include <sidehush/audit/observations.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <ranges>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace sidehush::detail {

/// Appends the cells of a mechanism's output. Labels point into `output`.
template <class Output>
void append_cells(const Output& output, std::vector<Cell>& cells) {
  if constexpr (std::is_enum_v<Output>) {
    append_cells(static_cast<std::underlying_type_t<Output>>(output), cells);
  } else if constexpr (std::is_integral_v<Output>) {
    const bool fits = std::in_range<std::int64_t>(+output);
    cells.push_back(fits ? Cell(static_cast<std::int64_t>(+output))
                         : Cell(static_cast<double>(output)));
  } else if constexpr (std::is_floating_point_v<Output>) {
    cells.emplace_back(static_cast<double>(output));
  } else if constexpr (std::is_same_v<Output, mpz_class>) {
    cells.push_back(output.fits_slong_p() ? Cell(std::int64_t{output.get_si()})
                                          : Cell(output.get_d()));
  } else if constexpr (std::is_convertible_v<const Output&, std::string_view>) {
    cells.emplace_back(std::string_view(output));
  } else if constexpr (requires { output.has_value(), *output; }) {
    if (output.has_value()) {
      append_cells(*output, cells);
    } else {
      cells.emplace_back();
    }
  } else if constexpr (std::ranges::range<Output>) {
    for (const auto& part : output) {
      append_cells(part, cells);
    }
  } else {
    static_assert(
        requires { sizeof(std::tuple_size<Output>); },
        "a mechanism must return a number, a string, or an optional, range or tuple of "
        "them (an mpz_class, not a GMP expression)");
    std::apply([&cells](const auto&... parts) { (append_cells(parts, cells), ...); }, output);
  }
}

/// The outputs of inputs "first" and "second". Short rows are filled with empty cells.
template <class Output>
Observations observations_of(const std::vector<Output>& first, const std::vector<Output>& second) {
  std::vector<Cell> cells;
  std::size_t width = 1;
  for (const std::vector<Output>* outputs : {&first, &second}) {
    for (const Output& output : *outputs) {
      cells.clear();
      append_cells(output, cells);
      width = std::max(width, cells.size());
    }
  }
  std::vector<std::string> columns(width, "output");
  for (std::size_t column = 0; column < width && width > 1; ++column) {
    columns[column].append("[").append(std::to_string(column)).append("]");
  }
  Observations observations(std::move(columns));
  for (const std::vector<Output>* outputs : {&first, &second}) {
    for (const Output& output : *outputs) {
      cells.clear();
      append_cells(output, cells);
      cells.resize(width);
      observations.add(outputs == &first ? "first" : "second", cells);
    }
  }
  return observations;
}

}  // namespace sidehush::detail
