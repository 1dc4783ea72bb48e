#include <sidehush/report/rounding.hpp>

#include <sidehush/samplers/enclosure.hpp>

#include <array>

namespace sidehush {

std::string format_rounded_up(double value, int digits) {
  std::array<char, 64> text{};
  mpfr_snprintf(text.data(), text.size(), "%.*RUg", digits, Enclosure(value, 53).upper());
  return text.data();
}

}  // namespace sidehush
