#include <sidehush/io/detail/bytes.hpp>
#include <sidehush/io/text.hpp>
#include <sidehush/wire/detail/envelope.hpp>

#include <sodium.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

namespace sidehush::detail {
namespace {

std::string read_message_bytes(const std::string& path) {
  const auto check_length = [&](std::uintmax_t length) {
    if (length > kMaxMessageBytes) throw InputError(path, 0, "a message has at most 2 GiB");
  };
  std::string bytes;
  std::ifstream file;
  if (path != "-") {
    file.open(path, std::ios::binary);
    if (!file) throw InputError(path, 0, std::string("cannot be opened: ") + std::strerror(errno));
    std::error_code no_size;
    if (const std::uintmax_t size = std::filesystem::file_size(path, no_size); !no_size) {
      check_length(size);
      bytes.reserve(size);
    }
  }
  std::istream& stream = path == "-" ? std::cin : file;
  std::array<char, 1U << 16U> block{};
  while (stream.read(block.data(), block.size()).gcount() > 0) {
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    check_length(bytes.size());
  }
  if (stream.bad())
    throw InputError(path, 0, std::string("cannot be read: ") + std::strerror(errno));
  return bytes;
}

/// Hex is ASCII, so in any encoding it is what remains without byte-order mark and zero bytes.
std::string ascii_of(std::string text) {
  std::erase(text, '\0');
  text.erase(0, text.find_first_not_of("\xEF\xBB\xBF\xFE\xFF \t\r\n"));
  return text.starts_with("0x") ? text.substr(2) : text;
}

}  // namespace

std::string to_hex(std::string_view bytes) {
  std::string hex(2 * bytes.size() + 1, '\0');
  sodium_bin2hex(hex.data(), hex.size(), reinterpret_cast<const unsigned char*>(bytes.data()),
                 bytes.size());
  hex.pop_back();
  return hex;
}

std::optional<std::string> from_hex(std::string_view text) {
  if (text.empty()) return "";
  std::string bytes(text.size() / 2, '\0');
  std::size_t length = 0;
  if (sodium_hex2bin(reinterpret_cast<unsigned char*>(bytes.data()), bytes.size(), text.data(),
                     text.size(), " \t\r\n", &length, nullptr) != 0) {
    return std::nullopt;
  }
  bytes.resize(length);
  return bytes;
}

void with_message(const std::string& path, const std::function<void(std::string)>& use) {
  std::string bytes = read_message_bytes(path);
  if (bytes.empty()) throw InputError(path, 0, "the file is empty");
  // A state starts with the tag of its input count, of a key or of a sum.
  if (!has_envelope(bytes) && bytes[0] != '\x08' && bytes[0] != '\x12' && bytes[0] != '\x1a') {
    std::optional<std::string> decoded = from_hex(ascii_of(std::move(bytes)));
    if (!decoded) throw InputError(path, 0, "not a message, and not pairs of hex digits either");
    bytes = std::move(*decoded);
  }
  try {
    use(std::move(bytes));
  } catch (const std::invalid_argument& error) {
    throw InputError(path, 0, error.what());
  }
}

}  // namespace sidehush::detail
