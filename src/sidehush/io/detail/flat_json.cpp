#include <sidehush/io/detail/flat_json.hpp>

#include <sidehush/io/detail/strings.hpp>

#include <array>
#include <span>

namespace sidehush::detail {
namespace {

/// Each method consumes what it names, and is false if that is not there.
class FlatJsonScanner {
 public:
  explicit FlatJsonScanner(std::string_view line) : line_(line) {}

  bool token(char wanted) {
    skip_spaces();
    return accept(wanted);
  }

  bool end() {
    skip_spaces();
    return at_ == line_.size();
  }

  /// A string without escapes.
  bool string(std::string_view& text) {
    if (!token('"')) return false;
    const std::size_t start = at_;
    while (next() != '"' && next() != '\\' && static_cast<unsigned char>(next()) >= ' ') ++at_;
    text = line_.substr(start, at_ - start);
    return accept('"');
  }

  bool value(std::string_view& text) {
    skip_spaces();
    if (next() == '"') return string(text);
    const std::size_t start = at_;
    if (word("null")) {
      text = "";
      return true;
    }
    const bool found = word("true") || word("false") || number();
    text = line_.substr(start, at_ - start);
    return found;
  }

 private:
  [[nodiscard]] char next() const { return at_ < line_.size() ? line_[at_] : '\0'; }

  void skip_spaces() {
    while (is_space(next())) ++at_;
  }

  bool accept(char wanted) {
    if (next() != wanted) return false;
    ++at_;
    return true;
  }

  bool word(std::string_view wanted) {
    if (!line_.substr(at_).starts_with(wanted)) return false;
    at_ += wanted.size();
    return true;
  }

  bool digits(std::size_t most) {
    const std::size_t start = at_;
    while (is_digit(next())) ++at_;
    return at_ > start && at_ - start <= most;
  }

  /// One too short to overflow a double.
  bool number() {
    constexpr std::size_t kMostDigits = 40;
    accept('-');
    if (!accept('0') && !digits(kMostDigits)) return false;
    if (accept('.') && !digits(kMostDigits)) return false;
    if (!accept('e') && !accept('E')) return true;
    if (!accept('-')) accept('+');
    return digits(2);
  }

  std::string_view line_;
  std::size_t at_ = 0;
};

}  // namespace

bool split_flat_json(std::string_view line, const JsonCellSink& sink) {
  constexpr std::size_t kMostMembers = 16;
  constexpr std::size_t kLongestKey = 256;
  std::array<std::pair<std::string_view, std::string_view>, kMostMembers> members;
  std::size_t count = 0;
  FlatJsonScanner scan(line);
  for (char before = '{'; count < kMostMembers && scan.token(before); before = ',') {
    auto& [key, value] = members[count++];
    if (!scan.string(key) || key.size() > kLongestKey || !scan.token(':') || !scan.value(value)) {
      return false;
    }
  }
  if (count == 0 || !scan.token('}') || !scan.end()) return false;
  for (const auto& [key, value] : std::span(members).first(count)) sink(trim(key), value);
  return true;
}

}  // namespace sidehush::detail
