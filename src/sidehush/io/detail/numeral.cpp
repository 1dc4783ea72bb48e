#include <sidehush/io/detail/numeral.hpp>

#include <sidehush/io/detail/strings.hpp>

#include <fast_float/fast_float.h>

#include <initializer_list>

namespace sidehush::detail {
namespace {

std::string_view take_digits(std::string_view& rest) {
  std::size_t length = 0;
  while (length < rest.size() && is_digit(rest[length])) {
    ++length;
  }
  const std::string_view digits = rest.substr(0, length);
  rest.remove_prefix(length);
  return digits;
}

/// Removes and returns the first of `choices` that `rest` starts with, if any.
std::string_view take_any(std::string_view& rest, std::initializer_list<std::string_view> choices) {
  for (const std::string_view choice : choices) {
    if (rest.starts_with(choice)) {
      rest.remove_prefix(choice.size());
      return choice;
    }
  }
  return {};
}

void take_sign(std::string_view& rest, std::string& out) {
  const std::string_view sign = take_any(rest, {"-", "\u2212", "+"});
  if (!sign.empty() && sign != "+") out += '-';
}

/// Digits, perhaps in groups of three. False if the groups are ill-formed.
bool take_whole_part(std::string_view& rest, char mark, std::string& out) {
  const std::string_view first = take_digits(rest);
  out += first;
  const std::string_view separator =
      take_any(rest, {mark == '.' ? "," : ".", "\u00a0", "\u202f", "\u2009", "'", "\u2019"});
  if (separator.empty()) return true;
  if (first.empty() || first.size() > 3 || first.front() == '0') return false;
  for (bool more = true; more; more = !take_any(rest, {separator}).empty()) {
    const std::string_view group = take_digits(rest);
    if (group.size() != 3) return false;
    out += group;
  }
  return true;
}

bool take_exponent(std::string_view& rest, std::string& out) {
  if (take_any(rest, {"e", "E"}).empty()) return true;
  out += 'e';
  take_sign(rest, out);
  const std::string_view digits = take_digits(rest);
  out += digits;
  return !digits.empty();
}

bool read_non_finite(std::string_view rest, std::string& out) {
  if (rest.size() > std::string_view("infinity").size()) return false;
  const std::string word = lower_case(rest);
  if (word == "nan") {
    out = word;
    return true;
  }
  out += "inf";
  return word == "inf" || word == "infinity" || word == "\u221e";
}

/// Writes the plain form of `rest` to `out`, taking `mark` as the decimal mark.
bool read_with_mark(std::string_view rest, char mark, std::string& out) {
  out.clear();
  take_sign(rest, out);
  if (!rest.empty() && !is_digit(rest.front()) && rest.front() != mark) {
    return read_non_finite(rest, out);
  }
  const std::size_t sign_length = out.size();
  if (!take_whole_part(rest, mark, out)) return false;
  const bool has_whole_part = out.size() > sign_length;
  std::string_view fraction;
  if (rest.starts_with(mark)) {
    rest.remove_prefix(1);
    fraction = take_digits(rest);
  }
  if (!fraction.empty()) {
    out += has_whole_part ? "." : "0.";
    out += fraction;
  }
  return (has_whole_part || !fraction.empty()) && take_exponent(rest, out) && rest.empty();
}

}  // namespace

Numeral rewrite_numeral(std::string_view cell, Notation notation, std::string& scratch) {
  using Kind = Numeral::Kind;
  if (notation == Notation::kCode && cell.find(',') != std::string_view::npos) return {};
  const bool known = notation != Notation::kUnknown && notation != Notation::kLikelyPoint;
  const char mark = notation == Notation::kComma ? ',' : '.';
  const bool fits = read_with_mark(cell, mark, scratch);
  if (fits && known) return {Kind::kNumber, scratch};
  if (notation == Notation::kCode) return {};
  std::string other;
  if (!read_with_mark(cell, mark == '.' ? ',' : '.', other)) {
    return fits ? Numeral{Kind::kNumber, scratch} : Numeral{};
  }
  if (known || (fits && other != scratch)) return {known ? Kind::kOtherMark : Kind::kAmbiguous, {}};
  scratch = other;
  return {Kind::kNumber, scratch};
}

Notation notation_shown_by(std::string_view cell) {
  if (cell.find_first_of(".,") == std::string_view::npos) return Notation::kUnknown;
  std::string scratch;
  const bool point = read_with_mark(cell, '.', scratch);
  if (point == read_with_mark(cell, ',', scratch)) return Notation::kUnknown;
  return point ? Notation::kPoint : Notation::kComma;
}

bool is_numeral(std::string_view cell) {
  std::string scratch;
  return read_with_mark(cell, '.', scratch) || read_with_mark(cell, ',', scratch);
}

double nearest_double(std::string_view numeral) {
  double value = 0;
  fast_float::from_chars(numeral.data(), numeral.data() + numeral.size(), value);
  return value;
}

}  // namespace sidehush::detail
