#include "binding.hpp"

#include <sidehush/accounting/rational.hpp>

namespace sidehush::python {

std::string_view text_of(nb::handle text) {
  Py_ssize_t size = 0;
  const char* const bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (!bytes) throw nb::python_error();
  return {bytes, static_cast<std::size_t>(size)};
}

std::unique_ptr<RandomSource> source_of(Seed seed) {
  if (seed) return std::make_unique<SeededRandom>(*seed);
  return std::make_unique<SystemRandom>();
}

Budget budget_of(std::string_view epsilon, std::string_view delta) {
  return {parse_rational(epsilon), parse_rational(delta)};
}

NoiseLaw law_of(std::string_view scale, const PaddingPlan* plan) {
  if (plan) return *plan;
  return parse_rational(scale);
}

void Interrupts::operator()(double /*share*/) {
  // Taking the GIL from a busy thread costs milliseconds, so it is done seldom.
  if (std::chrono::steady_clock::now() < next_check_) return;
  const nb::gil_scoped_acquire gil;
  if (PyErr_CheckSignals() != 0) throw nb::python_error();
  next_check_ = std::chrono::steady_clock::now() + std::chrono::milliseconds(50);
}

}  // namespace sidehush::python

NB_MODULE(_native, module) {
  // A worker's threads may still hold objects when its interpreter exits.
  nanobind::set_leak_warnings(false);
  module.attr("version") = SIDEHUSH_VERSION;
  sidehush::python::bind_noise(module);
  sidehush::python::bind_audit(module);
  sidehush::python::bind_query(module);
}
