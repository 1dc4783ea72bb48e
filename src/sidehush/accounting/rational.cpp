#include <sidehush/accounting/rational.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <stdexcept>

namespace sidehush {
namespace {

constexpr std::size_t kLongestRational = 1000;
constexpr long kLargestExponent = 1000;

mpz_class power_of_ten(unsigned long exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

/// Removes a leading sign from `text`, and returns it as 1 or -1.
int take_sign(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative ? -1 : 1;
}

std::optional<mpz_class> read_digits(std::string_view text) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos) return {};
  return mpz_class(std::string(text), 10);
}

std::optional<mpq_class> read_fixed_point(std::string_view text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  const std::string_view decimals = text.substr(std::min(point + 1, text.size()));
  const auto digits = read_digits(std::string(text.substr(0, point)).append(decimals));
  if (!digits) return {};
  return mpq_class(*digits) / power_of_ten(decimals.size());
}

std::optional<mpq_class> read_scientific(std::string_view text) {
  const std::size_t mark = text.find_first_of("eE");
  auto mantissa = read_fixed_point(text.substr(0, mark));
  if (!mantissa || mark == std::string_view::npos) return mantissa;
  text.remove_prefix(mark + 1);
  const int sign = take_sign(text);
  const auto exponent = read_digits(text);
  if (!exponent) return {};
  if (*exponent > kLargestExponent) {
    throw std::invalid_argument(fmt::format("an exponent must be within ±{}", kLargestExponent));
  }
  const mpz_class power = power_of_ten(exponent->get_ui());
  return sign > 0 ? mpq_class(*mantissa * power) : mpq_class(*mantissa / power);
}

/// digits × 10^exponent, in the shorter of the usual spellings.
std::string spell_decimal(std::string digits, long exponent) {
  for (; digits.size() > 1 && digits.back() == '0'; digits.pop_back()) ++exponent;
  const long whole_digits = static_cast<long>(digits.size()) + exponent;
  if (whole_digits < -2 || exponent > 8) {
    if (digits.size() > 1) digits.insert(1, ".");
    return fmt::format("{}e{}", digits, whole_digits - 1);
  }
  if (exponent >= 0) return digits.append(static_cast<std::size_t>(exponent), '0');
  if (whole_digits > 0) return digits.insert(static_cast<std::size_t>(whole_digits), ".");
  return "0." + std::string(static_cast<std::size_t>(-whole_digits), '0') + digits;
}

}  // namespace

mpq_class parse_rational(std::string_view text) {
  if (text.size() > kLongestRational) {
    throw std::invalid_argument(
        fmt::format("a number may have at most {} characters", kLongestRational));
  }
  std::string_view rest = text;
  const int sign = take_sign(rest);
  const std::size_t slash = rest.find('/');
  const auto numerator = read_scientific(rest.substr(0, slash));
  const auto denominator =
      slash == std::string_view::npos ? mpq_class(1) : read_scientific(rest.substr(slash + 1));
  if (!numerator || !denominator || *denominator == 0) {
    throw std::invalid_argument(
        fmt::format("'{}' is not a number; write it like 0.1, 1e-4 or 1/3", text));
  }
  return sign * *numerator / *denominator;
}

std::string format_rational(const mpq_class& value) {
  if (value == 0) return "0";
  // A denominator 2^a·5^b has more bits than a or b, so it divides this power of ten.
  const std::size_t decimals = mpz_sizeinbase(value.get_den_mpz_t(), 2);
  const mpq_class scaled = abs(value) * power_of_ten(decimals);
  if (scaled.get_den() != 1) return value.get_str();
  return (value < 0 ? "-" : "") + spell_decimal(scaled.get_str(), -static_cast<long>(decimals));
}

}  // namespace sidehush
