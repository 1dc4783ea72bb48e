#include <sidehush/aggregation/fixed_point.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace sidehush {
namespace {

constexpr std::int64_t kSaturated = std::numeric_limits<std::int64_t>::max();

[[noreturn]] void refuse_numeral() { throw std::invalid_argument("a value is not a number"); }

bool take_sign(std::string_view& text, char sign) {
  const bool found = text.starts_with(sign);
  if (found) text.remove_prefix(1);
  return found;
}

std::string_view take_digit_run(std::string_view& text) {
  std::size_t length = 0;
  while (length < text.size() && text[length] >= '0' && text[length] <= '9') ++length;
  const std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

std::int64_t append_digit(std::int64_t number, char digit) {
  std::int64_t result = 0;
  const bool overflows = __builtin_mul_overflow(number, 10, &result) ||
                         __builtin_add_overflow(result, digit - '0', &result);
  return overflows ? kSaturated : result;
}

std::int64_t take_exponent(std::string_view& text) {
  if (!take_sign(text, 'e')) return 0;
  const bool negative = !take_sign(text, '+') && take_sign(text, '-');
  const std::string_view digits = take_digit_run(text);
  if (digits.empty()) refuse_numeral();
  std::int64_t exponent = 0;
  for (const char digit : digits) exponent = append_digit(exponent, digit);
  exponent = std::min(exponent, kSaturated / 2);
  return negative ? -exponent : exponent;
}

std::int64_t unsigned_units(std::string_view text, unsigned decimals) {
  const std::string_view whole = take_digit_run(text);
  const std::string_view fraction = take_sign(text, '.') ? take_digit_run(text) : "";
  const std::int64_t exponent = take_exponent(text);
  if (whole.empty() || !text.empty()) refuse_numeral();

  const std::int64_t written = std::ssize(whole) + std::ssize(fraction);
  const auto digit_at = [&](std::int64_t place) {
    if (place < 0 || place >= written) return '0';
    const auto index = static_cast<std::size_t>(place);
    return index < whole.size() ? whole[index] : fraction[index - whole.size()];
  };
  // Twenty zeros after the last digit saturate any number but 0.
  const std::int64_t kept = std::min(std::ssize(whole) + exponent + decimals, written + 20);
  std::int64_t units = 0;
  for (std::int64_t place = 0; place < kept; ++place) units = append_digit(units, digit_at(place));
  return units + (digit_at(kept) >= '5' && units < kSaturated ? 1 : 0);
}

}  // namespace

std::int64_t detail::number_to_fixed_point(std::string_view numeral, unsigned decimals) {
  const bool negative = take_sign(numeral, '-');
  const std::int64_t units = numeral == "inf" ? kSaturated : unsigned_units(numeral, decimals);
  return negative ? -units : units;
}

std::optional<std::int64_t> to_fixed_point(double value, unsigned decimals) {
  if (std::isnan(value)) return std::nullopt;
  std::array<char, 32> text{};
  const char* const end = std::to_chars(text.begin(), text.end(), value).ptr;
  return to_fixed_point(std::string_view(text.data(), end), decimals);
}

std::string format_fixed_point(std::int64_t units, unsigned decimals) {
  std::string text = std::to_string(units);
  if (decimals == 0) return text;
  const std::size_t sign = units < 0 ? 1 : 0;
  const std::size_t digits = text.size() - sign;
  if (digits <= decimals) text.insert(sign, decimals + 1 - digits, '0');
  text.insert(text.size() - decimals, 1, '.');
  return text;
}

}  // namespace sidehush
