#pragma once

#include <sidehush/accounting/budget.hpp>
#include <sidehush/experiments/noise_stream.hpp>
#include <sidehush/samplers/random_source.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// The extension sidehush._native. It is private: the package checks and converts the arguments,
// and _native.pyi describes what is bound here. Rationals cross as text, and reports as JSON.

namespace sidehush::python {

namespace nb = nanobind;

using WithoutGil = nb::call_guard<nb::gil_scoped_release>;
using Seed = std::optional<std::uint64_t>;

template <typename Value, std::size_t Dimensions = 1>
using Array = nb::ndarray<Value, nb::ndim<Dimensions>, nb::c_contig, nb::device::cpu>;

template <typename Value>
[[nodiscard]] std::span<Value> span_of(const Array<Value>& array) {
  return {array.data(), array.size()};
}

/// The UTF-8 of a `str`, for as long as that object lives.
[[nodiscard]] std::string_view text_of(nb::handle text);

/// The system's randomness, unless there is a seed.
[[nodiscard]] std::unique_ptr<RandomSource> source_of(Seed seed);

[[nodiscard]] Budget budget_of(std::string_view epsilon, std::string_view delta);

/// The plan's padding if there is a plan, and otherwise Laplace noise of that scale.
[[nodiscard]] NoiseLaw law_of(std::string_view scale, const PaddingPlan* plan);

/// A progress listener for work that has released the GIL. Throws KeyboardInterrupt after Ctrl-C.
class Interrupts {
 public:
  void operator()(double share = 0);

 private:
  std::chrono::steady_clock::time_point next_check_;
};

void bind_noise(nb::module_& module);
void bind_audit(nb::module_& module);
void bind_query(nb::module_& module);

}  // namespace sidehush::python
