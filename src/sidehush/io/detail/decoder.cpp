#include <sidehush/io/detail/decoder.hpp>

#include <sidehush/io/detail/strings.hpp>

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <utility>

namespace sidehush::detail {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view bytes;
  std::string_view meaning;
};

// UTF-32LE comes before UTF-16LE, whose mark is a prefix of its own.
constexpr std::array<Signature, 5> kByteOrderMarks{{{"\xEF\xBB\xBF", "UTF-8"},
                                                    {"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                                    {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                                    {"\xFF\xFE", "UTF-16LE"},
                                                    {"\xFE\xFF", "UTF-16BE"}}};

constexpr std::array<Signature, 5> kBinaryFormats{
    {{"PK\x03\x04", "a workbook or a zip archive; save the table as CSV"},
     {"\xD0\xCF\x11\xE0", "a workbook; save the table as CSV"},
     {"PAR1\x15", "a Parquet file; export it as CSV"},
     {"\x1F\x8B", "compressed with gzip; unpack it, or pipe it in through zcat"},
     {"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it, or pipe it in through zstdcat"}}};

/// UTF-16 without a mark shows in the zero halves of its first two characters.
std::string_view unmarked_utf16(std::string_view bytes) {
  if (bytes.size() < 4 || (bytes[0] == 0) == (bytes[1] == 0)) return "";
  if (bytes[1] == 0 && bytes[3] == 0) return "UTF-16LE";
  return bytes[0] == 0 && bytes[2] == 0 ? "UTF-16BE" : "";
}

/// The length of the longest prefix that reads as Western European text in Windows-1252: accented
/// letters and common signs, at most three together, and nothing that is also UTF-8. Cyrillic,
/// Greek and East Asian code pages give longer runs or rarer signs.
std::size_t western_prefix(std::string_view bytes) {
  constexpr std::string_view kSigns =
      "\x80\x84\x85\x8A\x8C\x8E\x91\x92\x93\x94\x96\x97\x99\x9A\x9C\x9E"
      "\xA0\xA1\xA3\xA7\xA9\xAA\xAB\xAE\xB0\xB2\xB4\xB5\xB7\xBA\xBB\xBD\xBF";
  std::size_t run = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const auto byte = static_cast<unsigned char>(bytes[at]);
    run = byte < 0x80 ? 0 : run + 1;
    const bool common = byte >= 0xC0 || kSigns.find(bytes[at]) != std::string_view::npos;
    if (run > 0 && (run > 3 || !common || utf8_length(bytes.substr(at)) > 0)) return at;
  }
  return bytes.size();
}

}  // namespace

void Decoder::CloseConverter::operator()(void* converter) const { iconv_close(converter); }

Decoder::Decoder(std::string name, TextOptions options)
    : name_(std::move(name)), options_(std::move(options)) {}

void Decoder::decode(std::string& bytes, bool last, std::string& text) {
  if (!std::exchange(started_, true)) start(bytes);
  if (!converter_) pass_utf8(bytes, last, text);
  if (converter_) convert(bytes, last, text);
}

void Decoder::start(std::string& bytes) {
  for (const Signature& format : kBinaryFormats) {
    if (bytes.starts_with(format.bytes)) {
      throw InputError(name_, 0, fmt::format("this is not text: it is {}", format.meaning));
    }
  }
  std::string encoding(options_.encoding.empty() ? unmarked_utf16(bytes) : options_.encoding);
  for (const Signature& mark : kByteOrderMarks) {
    if (bytes.starts_with(mark.bytes)) {
      bytes.erase(0, mark.bytes.size());
      encoding = mark.meaning;
      break;
    }
  }
  known_utf8_ = lower_case(encoding) == "utf-8" || lower_case(encoding) == "utf8";
  if (!encoding.empty() && !known_utf8_) open_converter(encoding);
}

void Decoder::open_converter(const std::string& encoding) {
  // A suffix such as //IGNORE would make iconv drop what it cannot read.
  const bool plain = encoding.find('/') == std::string::npos;
  iconv_t converter = plain ? iconv_open("UTF-8", encoding.c_str()) : nullptr;
  if (!plain || std::bit_cast<std::intptr_t>(converter) == -1) {
    throw std::invalid_argument(
        fmt::format("--encoding {} is not known; `iconv --list` names the encodings, such as "
                    "windows-1252, windows-1251, gbk and cp932",
                    in_quotes(encoding)));
  }
  converter_.reset(converter);
  encoding_ = encoding;
}

void Decoder::pass_utf8(std::string& bytes, bool last, std::string& text) {
  const bool ascii = is_ascii(bytes);
  const std::size_t valid = ascii ? bytes.size() : utf8_prefix(bytes);
  const std::string_view good = std::string_view(bytes).substr(0, valid);
  known_utf8_ = known_utf8_ || (!ascii && !is_ascii(good));
  emit(good, text);
  bytes.erase(0, valid);
  const bool may_be_cut_character = !last && bytes.size() < 4;
  if (bytes.empty() || may_be_cut_character) return;
  if (known_utf8_ || !options_.on_note || western_prefix(bytes) < bytes.size()) {
    reject_byte(bytes.front());
  }
  open_converter("windows-1252");
  assumed_western_ = true;
  options_.on_note(
      fmt::format("{}, line {}: not UTF-8, so read as windows-1252; --encoding names another",
                  printable(name_), lines_ + 1));
}

void Decoder::convert(std::string& bytes, bool last, std::string& text) {
  const std::size_t usable = assumed_western_ ? western_prefix(bytes) : bytes.size();
  char* in = bytes.data();
  std::size_t in_left = usable;
  int error = E2BIG;
  while (error == E2BIG) {
    std::array<char, 16384> buffer{};
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const std::size_t result = iconv(converter_.get(), &in, &in_left, &out, &out_left);
    error = result == SIZE_MAX ? errno : 0;
    const std::string_view converted(buffer.data(), buffer.size() - out_left);
    if (!is_ascii(converted) && utf8_prefix(converted) < converted.size()) {
      throw InputError(name_, lines_ + 1, "a character near here is outside Unicode");
    }
    emit(converted, text);
  }
  bytes.erase(0, usable - in_left);
  const bool cut_character = error == EINVAL && !last;
  if (!bytes.empty() && !cut_character) reject_byte(bytes.front());
}

void Decoder::emit(std::string_view utf8, std::string& text) {
  const std::size_t start = text.size();
  while (!utf8.empty()) {
    if (std::exchange(after_carriage_return_, false) && utf8.front() == '\n') utf8.remove_prefix(1);
    const std::size_t length = std::min(utf8.find('\r'), utf8.size());
    text += utf8.substr(0, length);
    utf8.remove_prefix(length);
    if (!utf8.empty()) {
      text += '\n';
      utf8.remove_prefix(1);
      after_carriage_return_ = true;
    }
  }
  lines_ += count_lines(std::string_view(text).substr(start));
}

void Decoder::reject_byte(char byte) const {
  throw InputError(name_, lines_ + 1,
                   fmt::format("byte 0x{:02X} is not {} text; save the file as UTF-8, or name its "
                               "encoding, as in --encoding windows-1251",
                               static_cast<unsigned char>(byte), printable(encoding_)));
}

}  // namespace sidehush::detail
