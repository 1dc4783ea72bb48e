#include <sidehush/io/detail/bytes.hpp>
#include <sidehush/io/key_file.hpp>
#include <sidehush/io/text.hpp>

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

namespace sidehush {
namespace {

constexpr std::string_view kKeyFileKind = "sidehush-key-v";
constexpr std::string_view kKeyFileStart = "sidehush-key-v1 ";

}  // namespace

SealingKey read_key_file(const std::string& path) {
  const std::string text = read_text(path, {}, kMaxLineBytes);
  std::string_view line = text;
  line.remove_prefix(std::min(line.find_first_not_of(" \t\n"), line.size()));
  if (!line.starts_with(kKeyFileKind)) {
    throw InputError(path, 0, "not a key file: `sidehush keygen FILE` makes one");
  }
  if (!line.starts_with(kKeyFileStart)) {
    throw InputError(path, 0, "this release reads only version 1 of the key file");
  }
  const std::optional<std::string> bytes = detail::from_hex(line.substr(kKeyFileStart.size()));
  SealingKey key;
  if (!bytes || bytes->size() != key.bytes.size()) {
    throw InputError(path, 0, "the key file is damaged: a key has 64 hex digits");
  }
  std::memcpy(key.bytes.data(), bytes->data(), key.bytes.size());
  return key;
}

void write_key_file(const std::string& path, const SealingKey& key) {
  const std::string hex = detail::to_hex(std::string(key.bytes.begin(), key.bytes.end()));
  const std::string text = fmt::format("{}{}\n", kKeyFileStart, hex);
  // mkstemp gives mode 0600, and link, unlike rename, replaces nothing.
  std::string draft = path + ".XXXXXX";
  errno = EIO;  // A short write sets none.
  const int file = mkstemp(draft.data());
  const bool written = file >= 0 && write(file, text.data(), text.size()) == std::ssize(text) &&
                       fsync(file) == 0 && link(draft.c_str(), path.c_str()) == 0;
  const int cause = errno;
  if (file >= 0) {
    close(file);
    unlink(draft.c_str());
  }
  if (!written) {
    throw std::invalid_argument(
        fmt::format("cannot write {}: {}", printable(path), std::strerror(cause)));
  }
}

}  // namespace sidehush
