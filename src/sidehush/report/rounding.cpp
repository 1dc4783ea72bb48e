#include <sidehush/report/rounding.hpp>

#include <sidehush/samplers/detail/mpfr_caches.hpp>

#include <mpfr.h>

#include <array>

namespace sidehush {
namespace {

std::string format_rounded(double value, int digits, mpfr_rnd_t direction) {
  detail::free_mpfr_caches_at_thread_exit();
  mpfr_t exact;
  mpfr_init2(exact, 53);
  mpfr_set_d(exact, value, direction);
  std::array<char, 64> text{};
  mpfr_snprintf(text.data(), text.size(), "%.*R*g", digits, direction, exact);
  mpfr_clear(exact);
  return text.data();
}

}  // namespace

std::string format_rounded_up(double value, int digits) {
  return format_rounded(value, digits, MPFR_RNDU);
}

std::string format_rounded_down(double value, int digits) {
  return format_rounded(value, digits, MPFR_RNDD);
}

}  // namespace sidehush
